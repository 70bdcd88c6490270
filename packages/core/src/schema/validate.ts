import { type Issue, StreamError, type StreamErrorCode } from '../errors/stream-error.ts'
import { memberOf } from '../json/container.ts'
import { CONTAINER, kindOf, namesOf } from '../json/kind.ts'
import { type Path, toPath } from '../json/path.ts'
import type { Schema } from './schema.ts'
import type { Shape } from './shape.ts'

/** A schema's output, or what it objects to. */
export type Verdict<Out = unknown> =
  | { readonly value: Out; readonly issues?: undefined }
  | { readonly value?: undefined; readonly issues: readonly Issue[] }

/** A result that is a promise only where a schema is asynchronous. */
export type Eventually<T> = T | Promise<T>

/** Maps a result at once if it can, so that a synchronous schema settles within the write. */
export function after<T, U>(
  result: Eventually<T>,
  map: (value: T) => Eventually<U>,
): Eventually<U> {
  return result instanceof Promise ? result.then(map) : map(result)
}

/** Runs a Standard Schema on the value at `path`. A schema that throws objects with its error. */
export function validate(schema: Schema, value: unknown, path: Path): Eventually<Verdict> {
  const threw = (error: unknown): Verdict => ({ issues: [{ message: `${error}`, path }] })
  try {
    const verdict = after(schema['~standard'].validate(value), (result): Verdict => {
      if (!result.issues) return result
      const issues = Array.from(result.issues, ({ message, path: steps = [] }) => {
        const keys = Array.from(steps, (step) => String((step as { key?: Path }).key ?? step))
        return { message, path: [...path, ...toPath(keys)] }
      })
      return { issues }
    })
    return verdict instanceof Promise ? verdict.catch(threw) : verdict
  } catch (error) {
    return threw(error)
  }
}

/** Validates one field by itself: with its zod schema, or else as far as its shape tells. */
export function validateShape(
  shape: Shape | undefined,
  value: unknown,
  path: Path,
): Eventually<Verdict> {
  const [first, ...others] = shape?.validators ?? []
  if (first) {
    return others.reduce(
      (soFar, schema) => after(soFar, (v) => (v.issues ? validate(schema, value, path) : v)),
      validate(first, value, path),
    )
  }
  const given = value === undefined ? shape?.makeDefault() : value
  const issues: Issue[] = []
  // The list grows as it is walked, in place of recursion.
  const places: [Shape | undefined, unknown, Path][] = [[shape, given, path]]
  for (const [shape, value, path] of places) {
    if (!shape) continue
    if (!shape.admits(value)) {
      const wanted = shape.branches.flatMap(({ kinds, enum: options }) => options ?? namesOf(kinds))
      issues.push({ message: `Expected ${wanted.join(' or ')}`, path })
    } else if (kindOf(value) & CONTAINER) {
      const required = shape.branches[0]?.required?.filter((key) => shape.requires(key, value))
      for (const key of toPath([
        ...new Set([...Object.keys(value as object), ...(required ?? [])]),
      ])) {
        places.push([shape.member(key, value), memberOf(value, key), [...path, key]])
      }
    }
  }
  return issues[0] ? { issues } : { value: given }
}

/** An error is logged and relayed, so it lists no more issues than this. Fields know all theirs. */
const LISTED_ISSUES = 1000

/** The error for a value that failed its schema. `advice` follows the first issue. */
export function validationError(
  issues: readonly Issue[],
  advice = '',
  code: StreamErrorCode = 'validation',
): StreamError {
  const { message, path } = issues[0] ?? { message: '', path: [] }
  const place = path.join('.') || 'the root'
  return new StreamError(
    code,
    `The output fails its schema at ${place}: ${message}${advice && `. ${advice}`}`,
    {
      issues: issues.slice(0, LISTED_ISSUES),
      path,
    },
  )
}
