import { describe, expect, test } from 'vitest'
import { lowerClasses } from '../scripts/lower-classes.js'
import { shortenMembers } from '../scripts/members/shorten.js'
import { ts } from '../scripts/members/typescript.js'
import { functionsAsArrows, inlineConstants, inlineImportedNumbers } from '../scripts/top-level.js'

const options = { strict: true, target: ts.ScriptTarget.ES2022, lib: ['lib.es5.d.ts'], types: [] }
const run = (code) => new Function(`${code}\nreturn result`)()

/** Builds one module, and gives its `result` and the names that were shortened. */
async function build(text) {
  const host = ts.createCompilerHost(options)
  const { readFile } = host
  host.readFile = (name) => (name === 'module.ts' ? text : readFile(name))
  const program = ts.createProgram(['module.ts'], options, host)
  const { source, legend } = shortenMembers(program, {
    modules: new Map([[program.getSourceFile('module.ts'), 'core/src/parser/module']]),
    entries: [],
    publicNames: new Map(),
  }).get('core/src/parser/module')
  const code = await lowerClasses('module.js', ts.transpile(source, options))
  return { result: run(code), shortened: legend.match(/(?<= is ).*/g) ?? [] }
}

describe('shortening', () => {
  test.each([
    [
      'a member, but not another of its name that is serialised',
      `class Stack { depth = 1 }
      const { depth } = new Stack()
      const result = JSON.stringify({ depth })`,
      ['depth'],
    ],
    [
      'an optional member, with one that a wider type hid',
      `const whole = { size: 1, extra: 2 }
      const part: { size: number } = whole
      const again: { size: number; extra?: number } = part
      const result = [again.size, again.extra]`,
      ['size', 'extra'],
    ],
    [
      'an optional member apart from those of the objects that lack it',
      `const read = (given: { size: number; extra?: number }) => [given.size, given.extra]
      const other = { size: 1, width: 2 }
      const result = [read(other), read({ size: 3, extra: 4 }), other.width]`,
      ['size', 'width', 'extra'],
    ],
    [
      'the private members of one chain apart',
      `class A { #x = 1; get one() { return this.#x } }
      class B extends A { #x = 2; get two() { return this.#x } }
      class C extends B { #x = 3; get three() { return this.#x } }
      const made = new C()
      const result = [made.one, made.two, made.three]`,
      ['#x', 'one', 'two', 'three'],
    ],
    [
      'a state, but not one that is shown or parsed',
      `function isOn(state: 'on' | 'off') { return state === 'on' }
      function show(size: 'big' | 'small') { return \`\${size}\` }
      const read: 'yes' | 'no' = JSON.parse('"yes"')
      const result = [isOn('on'), isOn('off'), show('big'), read === 'yes']`,
      ['on', 'off'],
    ],
    [
      'nothing that is parsed',
      `const made = { size: 1 }
      const parsed: typeof made = JSON.parse('{"size":2}')
      const result = [made.size, parsed.size]`,
      [],
    ],
    [
      'nothing that is spelled in a string',
      `const made = { size: 1, width: 2 }
      const result = ['size' in made, made['width'], made.size, made.width]`,
      [],
    ],
    [
      'nothing of an instance that is read through unknown',
      `class Box { size = 1; width = 2 }
      const box = new Box()
      const lost: unknown = box
      const result = [box.size, box.width, Object(lost).size, (lost as { width: number }).width]`,
      [],
    ],
  ])('renames %s', async (_, text, names) => {
    const { result, shortened } = await build(text)
    expect(result).toEqual(run(ts.transpile(text, options)))
    expect(new Set(shortened)).toEqual(new Set(names))
  })
})

test.each([
  ['class A { #x; static is(value) { return #x in value } }', 'use instanceof'],
  ['class A { #count = 1 }', '#count was not renamed'],
])('lowering refuses %s', async (code, message) => {
  await expect(lowerClasses('module.js', code)).rejects.toThrow(message)
})

test('constants are inlined, but for a pattern that keeps its place', () => {
  const code = inlineConstants(
    'module.js',
    `const SIZE = 2; const WORD = /a/; const NEXT = /a/g
    const step = () => NEXT.test('a')
    const result = [SIZE * SIZE, WORD.test('a'), step(), step()]`,
  )
  expect(run(code)).toEqual([4, true, true, false])
  expect(code).not.toMatch(/SIZE|WORD/)
})

test('imported numbers are inlined, and nothing else that is imported', () => {
  const code = inlineImportedNumbers(
    'module.js',
    `import { SIZE as WIDTH, WORD } from './other.js'\nconst result = [WIDTH, WORD]`,
    () => `export const SIZE = 1e3;\nexport const WORD = "a";`,
  )
  expect(code).toContain('[(1e3), WORD]')
})

test('functions become arrows, but for those that need hoisting or their own `this`', () => {
  const code = functionsAsArrows(
    'module.js',
    `const early = first()
    function first() { return second() }
    function second() { return 1 }
    function own() { return this }
    function plain() { return 3 }
    const result = [early, own.call('it').length, plain()]`,
  )
  expect(run(code)).toEqual([1, 2, 3])
  expect(code.match(/(?<=function )\w+/g)).toEqual(['first', 'second', 'own'])
})
