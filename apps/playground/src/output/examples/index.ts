/** A schema, and some output to play against it. */
export interface Example {
  readonly name: string
  readonly schema: string
  readonly output: string
}

const files = import.meta.glob<string>('./*.txt', { query: '?raw', import: 'default', eager: true })

function example(name: string, file: string): Example {
  // Git may have checked the files out with Windows line ends.
  const read = (part: string): string =>
    `${files[`./${file}.${part}.txt`]}`.replaceAll('\r\n', '\n').trimEnd()
  return { name, schema: read('schema'), output: read('output') }
}

/** The built-in examples. The first opens on a first visit. */
export const EXAMPLES: readonly [Example, ...Example[]] = [
  example('Recipe', 'recipe'),
  example('Product table', 'products'),
  example('Code answer', 'code'),
  example('Tool calls', 'tools'),
  example('Messy output', 'messy'),
]

/** Whether `source` is an example's schema, which is known to be harmless. */
export const isExampleSchema = (source: string): boolean =>
  EXAMPLES.some(({ schema }) => schema === source)
