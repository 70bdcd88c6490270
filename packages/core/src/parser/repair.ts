import type { Budget } from '../stream/budget.ts'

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
  | 'number'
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

/** Thrown to leave the parser where the text cannot be read. It is no `Error`: those are slow. */
export interface Fault {
  readonly problem: string
  readonly offset: number
  /** The JSON stopped here, rather than went wrong. */
  readonly isCutOff?: boolean
}

/** Lists repairs or, when none is allowed, turns the first into a fault. */
export class RepairLog {
  readonly list: Repair[] = []
  readonly strict: boolean | undefined
  readonly #budget: Budget | undefined

  constructor(strict?: boolean, budget?: Budget) {
    this.strict = strict
    this.#budget = budget
  }

  add(kind: RepairKind, offset: number): void {
    if (this.strict) throw { problem: `strict mode allows no ${kind} repair`, offset } as Fault
    this.#budget?.spend()
    this.list.push({ kind, offset })
  }
}
