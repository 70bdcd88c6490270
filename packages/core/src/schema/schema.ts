import type { StandardSchemaV1 } from '@standard-schema/spec'

/** Any [Standard Schema](https://standardschema.dev): zod, valibot, arktype and others. */
export type Schema = StandardSchemaV1

/** The JSON that a schema takes. */
export type InputOf<S extends Schema> = StandardSchemaV1.InferInput<S>

/** What a schema makes of it. */
export type OutputOf<S extends Schema> = StandardSchemaV1.InferOutput<S>
