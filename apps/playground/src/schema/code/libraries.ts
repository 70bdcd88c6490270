import type { Schema } from 'fieldstream'
import { z } from 'zod'
import type { Script } from './script.ts'

type Exports = Readonly<Record<string, unknown>>

/** A schema library that code may be written for. */
export interface Library {
  readonly name: string
  /** The name that is in scope with no import, and the import that it stands for. */
  readonly global: string
  readonly importing: string
  /** Missing until `load` has finished. The key `*` is the value of `global`. */
  exports?: Exports | undefined
  /** Why `load` failed. */
  failure?: string | undefined
  load(): Promise<Exports>
}

const ZOD: Library = {
  name: 'zod',
  global: 'z',
  importing: "import { z } from 'zod'",
  exports: { ...z, z, '*': z },
  load: async () => ({}),
}

const VALIBOT: Library = {
  name: 'valibot',
  global: 'v',
  importing: "import * as v from 'valibot'",
  async load() {
    const [v, converter] = await Promise.all([import('valibot'), import('@valibot/to-json-schema')])
    return { ...v, ...converter, '*': v }
  },
}

const ARKTYPE: Library = {
  name: 'arktype',
  global: 'type',
  importing: "import { type } from 'arktype'",
  async load() {
    const arktype = await import('arktype')
    return { ...arktype, '*': arktype.type }
  },
}

const TYPE_NAMES = ['OBJECT', 'ARRAY', 'STRING', 'NUMBER', 'INTEGER', 'BOOLEAN', 'NULL']
const GEMINI_TYPES = Object.fromEntries(TYPE_NAMES.map((name) => [name, name]))

/** The library that a script imports, or else the one whose usual name it calls. */
export function libraryOf({ imports, runnable }: Script): Library {
  const imported = [VALIBOT, ARKTYPE, ZOD].find((it) =>
    imports.some(({ from }) => from === it.name),
  )
  if (imported || /\bz\.\w/.test(runnable)) return imported ?? ZOD
  if (/\bv\.\w+\(/.test(runnable)) return VALIBOT
  return /(?<![\w.])type(\.\w+)?\(/.test(runnable) ? ARKTYPE : ZOD
}

/** Fetches a library. Either its `exports` or its `failure` is set afterwards. */
export async function loadLibrary(library: Library): Promise<void> {
  try {
    library.exports = await library.load()
  } catch (error) {
    library.failure = `${library.name} could not be loaded (${error}). Reload the page.`
  }
}

/** The imports that `library` can satisfy. Any other is ignored. */
export function importsFrom({ name }: Library, { imports }: Script): Script['imports'] {
  return imports.filter(({ from }) => RegExp(`^@?${name}(/|$)`).test(from))
}

/** The names that a script can use. */
export function scopeOf(library: Library, script: Script): Exports {
  const { exports = {} } = library
  const imported = importsFrom(library, script).map(({ local, exported }) => {
    const whole = library === ARKTYPE ? exports : exports['*']
    return [local, exported ? exports[exported] : whole]
  })
  const builtIn = {
    z,
    Type: GEMINI_TYPES,
    SchemaType: GEMINI_TYPES,
    [library.global]: exports['*'],
  }
  return { ...builtIn, ...Object.fromEntries(imported) }
}

/** The same schema, able to describe itself. Plain valibot cannot, and so guides no stream. */
export function withJsonSchema(schema: Schema, { exports }: Library): Schema {
  const wrap = exports?.toStandardJsonSchema
  return typeof wrap === 'function' && !('jsonSchema' in schema['~standard'])
    ? wrap(schema)
    : schema
}
