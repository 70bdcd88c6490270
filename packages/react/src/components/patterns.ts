import type { AnyField, FieldAt } from 'fieldstream'

/** A pattern as a path that has its type: each `*` becomes the first index. */
type Example<Pattern> = Pattern extends `${infer Head}.${infer Rest}`
  ? `${Example<Head>}.${Example<Rest>}`
  : Pattern extends '*'
    ? '0'
    : Pattern extends string
      ? Pattern
      : never

/** The fields below `F` that a key of `overrides` matches. */
export type AtPattern<F extends AnyField, Pattern> = FieldAt<F, Example<Pattern>>

/** `T`, or a complaint where the schema has no place for field `F`. */
export type IfInSchema<F extends AnyField, T> = [NonNullable<F['~types']>['input']] extends [never]
  ? 'This path is not in the schema'
  : T
