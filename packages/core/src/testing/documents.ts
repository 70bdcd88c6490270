import fc from 'fast-check'
import { finding, refusing, repairing } from './repair-cases.ts'

/** Pieces that repairs react to, and that valid JSON must carry through untouched. */
const MARKERS = [
  '"',
  "'",
  '”',
  '“',
  '\\',
  '\n',
  ',',
  ':',
  '}',
  ']',
  '{',
  '[',
  ' ',
  '//',
  '/*',
  '...',
  '```',
  '</think>',
  '<think>',
  'None',
  '🌻',
  'é',
  'word',
]

const string = fc.oneof(
  fc.array(fc.constantFrom(...MARKERS), { maxLength: 8 }).map((parts) => parts.join('')),
  fc.string({ unit: 'grapheme', maxLength: 8 }),
  // Dense in what could pass for the end of a string, a path or LaTeX.
  fc.string({ unit: fc.constantFrom(...'”“,: a}]\'"'), maxLength: 5 }),
  fc.string({ unit: fc.constantFrom(...'C:\\\b\f\n\t"a'), maxLength: 5 }),
)
const key = fc.oneof(string, fc.constantFrom('__proto__', 'constructor', 'length', '0', 'a.b'))
const number = fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))

const values = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(true, false, null),
    number,
    string,
    tie('container'),
  ),
  container: fc.oneof(
    fc.array(tie('any'), { maxLength: 4 }),
    fc.array(fc.tuple(key, tie('any')), { maxLength: 4 }).map(Object.fromEntries),
  ),
}))

const escapeUnit = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Valid JSON in varied spacing, with or without `\u` escapes. */
const written = (value) =>
  fc
    .tuple(value, fc.constantFrom('', ' ', '\t', '\r '), fc.boolean(), fc.boolean())
    .map(([value, indent, escaped, oneLine]) => {
      const json = JSON.stringify(value, null, indent)
      const spaced = oneLine ? json.replaceAll('\n', ' ') : json
      return indent + (escaped ? spaced.replace(/[\u0080-\uffff]/g, escapeUnit) : spaced) + indent
    })

export const documents = written(values.any)
export const container = written(values.container)
export const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 6 })

/** Model output with a marker spliced in. */
export const messyText = fc
  .tuple(
    fc.constantFrom(...[...finding, ...repairing, ...refusing].map(([text]) => text)),
    fc.nat(60),
    fc.nat(3),
    fc.constantFrom('', ...MARKERS),
  )
  .map(([text, at, drop, marker]) => text.slice(0, at) + marker + text.slice(at + drop))

/** The path of every value in `value`, its own included. */
export function pathsOf(value, path = []) {
  if (value === undefined) return []
  const keys = typeof value === 'object' && value ? Object.keys(value) : []
  return [path, ...keys.flatMap((key) => pathsOf(value[key], [...path, key]))]
}

export const valueAt = (value, path) => path.reduce((inner, key) => inner?.[key], value)
