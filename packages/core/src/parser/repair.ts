/** What was wrong with the text. `docs/repair.md` has an example of each. */
export type RepairKind =
  | 'surrounding-text'
  | 'reasoning'
  | 'trailing-comma'
  | 'missing-comma'
  | 'comment'
  | 'ellipsis'
  | 'quotes'
  | 'unquoted'
  | 'python-literal'
  | 'control-character'
  | 'whitespace'
  | 'invalid-escape'
  | 'inner-quote'
  | 'closer'
  | 'doubled-braces'
  | 'double-encoded'
  | 'jsonrepair'

/** One place where the text was not JSON, and was mended or skipped. */
export interface Repair {
  readonly kind: RepairKind
  /** Where in `stream.text`, in UTF-16 code units. */
  readonly offset: number
}
