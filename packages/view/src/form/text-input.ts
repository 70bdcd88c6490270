/** The kinds of input that a string is given by default. */
export type TextInput = 'text' | 'textarea' | 'date' | 'email' | 'url'

/** More than this is unlikely to fit on one line. */
const LONG_TEXT = 80

// A time has no input here: the browser's would drop its offset without a word.
const INPUT_FOR_FORMAT = /* @__PURE__ */ new Map<string | undefined, TextInput>([
  ['date', 'date'],
  ['email', 'email'],
  ['idn-email', 'email'],
  ['url', 'url'],
  ['uri', 'url'],
  ['iri', 'url'],
])

function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !!new Date(text).toJSON()?.startsWith(text)
}

/** The input for a string of this `format`. */
export function inputForFormat(format: string | undefined): TextInput {
  return INPUT_FOR_FORMAT.get(format) ?? 'text'
}

/** The input that must stand in for `input`, if that would hide some of `text`. */
export function roomierInput(input: string, text: string): TextInput | undefined {
  if (/[\r\n]/.test(text) || (input === 'text' && text.length > LONG_TEXT)) return 'textarea'
  return input === 'date' && text && !isDate(text) ? 'text' : undefined
}
