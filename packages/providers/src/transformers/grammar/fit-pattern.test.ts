import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fitPattern, unsupportedIn } from './fit-pattern.ts'

const atom = fc.constantFrom(
  ...String.raw`a b . " \\ \n \$ \s \S \W \d [^a] [a"\\] [|)] (a|b) (?:")`.split(' '),
)
const piece = fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '{2}'))
const alternative = fc
  .tuple(fc.constantFrom('', '^'), fc.array(piece, { maxLength: 3 }), fc.constantFrom('', '$'))
  .map((parts) => parts.flat(2).join(''))
const pattern = fc.array(alternative, { minLength: 1, maxLength: 2 }).map((all) => all.join('|'))
const text = fc.string({ unit: fc.constantFrom(...'ab1 "\\\n$|é'), maxLength: 4 })

test('a fitted pattern matches the JSON text of just the strings that the pattern finds', () => {
  const agrees = (source, values) => {
    const fitted = new RegExp(`^${fitPattern(source)}$`)
    for (const value of values) {
      expect(fitted.test(JSON.stringify(value).slice(1, -1))).toBe(new RegExp(source).test(value))
    }
    // It would end the string.
    expect(fitted.test('"')).toBe(false)
  }
  fc.assert(fc.property(pattern, fc.array(text, { minLength: 10 }), agrees), {
    seed: 1,
    numRuns: 500,
  })
})

test.each([
  [/a(?=b)/, 'a lookahead or lookbehind'],
  [/(?<!a)b/, 'a lookahead or lookbehind'],
  [/(a)\1/, 'a backreference'],
  [/\ba/, 'a word boundary'],
  [/[a\p{L}]/u, 'a Unicode property'],
  [/\(?=[(?!]\\b[\\p](?<name>a)/, undefined],
])('%s has %s', ({ source }, lacking) => {
  expect(unsupportedIn(source)).toBe(lacking)
})
