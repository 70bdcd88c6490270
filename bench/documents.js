import { decodeGenerator, encode } from 'gpt-tokenizer/encoding/o200k_base'

const WORDS = `the of and to in a is that for it as with was on by at from this which or an be are
  not have one all more when there their will each about how up out many then them these so some
  would make like into time has look two see way could people than first water been river market
  engine garden winter signal harbour village pattern measure journey library distance morning
  quietly ordinary mountain question material together different experiment temperature
  neighbourhood café naïve it’s don’t`.split(/\s+/)
const NAMES = 'value index result items options request reply buffer offset count'.split(' ')

/** Choices that are the same in every run: a Lehmer generator. */
export function createDice(seed) {
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647
    return seed % limit
  }
  const pick = (list) => list[below(list.length)]
  const words = (count) => Array.from({ length: count }, () => pick(WORDS)).join(' ')
  return { below, pick, words }
}

/** Calls `make` until what it made comes to `size` characters of JSON. */
function fill(size, make) {
  const parts = []
  for (let length = 0; length < size; ) {
    parts.push(make(parts.length))
    length += JSON.stringify(parts.at(-1)).length + 1
  }
  return parts
}

const SHAPES = {
  prose(size, { below, words }) {
    const paragraph = () => fill(400, () => `${words(6 + below(14))}.`).join(' ')
    const sections = fill(size, () => ({
      heading: words(4),
      body: fill(1500, paragraph).join('\n\n'),
    }))
    const watched = ['sections', sections.length >> 1, 'body']
    return { value: { title: words(6), sections }, watched }
  },

  table(size, { below, pick, words }) {
    const rows = fill(size, (index) => ({
      id: index + 1,
      name: words(2),
      city: pick(['Lisbon', 'Osaka', 'Nairobi', 'São Paulo', 'Toronto', 'Oslo']),
      price: below(100_000) / 100,
      inStock: below(3) > 0,
      note: words(3 + below(4)),
    }))
    return { value: { title: words(6), rows }, watched: ['rows', rows.length >> 1, 'note'] }
  },

  code(size, { below, pick, words }) {
    const name = () => pick(NAMES)
    const lines = [
      () => `const ${name()} = ${name()}["${name()}"] ?? "${words(2)}"`,
      () => `if (/^\\s*\\d+\\.\\w+$/.test(${name()})) {`,
      () => `console.log("${words(3)}\\n", ${name()})`,
      () => `return ${name()}.split("\\t").join("\\\\")`,
      () => '}',
    ]
    const code = fill(size, () => `${'\t'.repeat(below(4))}${pick(lines)()}`).join('\n')
    return { value: { language: 'javascript', code }, watched: ['code'] }
  },
}

export const shapes = Object.keys(SHAPES)

/** `text`, cut as GPT-4o would send it. */
export function tokenize(text) {
  // Through JSON, so that each token is a flat string, as it is when it comes from an event.
  const tokens = JSON.parse(JSON.stringify([...decodeGenerator(encode(text))]))
  if (tokens.join('') !== text) throw new Error('The tokens do not spell the text.')
  return tokens
}

/**
 * A seeded document of about `size` characters: its `value`, its `text`, that text cut into
 * `tokens` as GPT-4o would send it, and the path of one string to watch.
 */
export function createDocument(shape, size) {
  const { value, watched } = SHAPES[shape](size, createDice(20_240_607))
  const text = JSON.stringify(value)
  return { shape, value, text, tokens: tokenize(text), watched }
}

/** One document of each shape. */
export const createDocuments = (size) => shapes.map((shape) => createDocument(shape, size))
