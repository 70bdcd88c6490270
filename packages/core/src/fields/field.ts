import type { Issue } from '../errors/stream-error.ts'
import type { At, Checked, Path, PathInput } from '../json/path.ts'
import type { InputOf, OutputOf, Schema } from '../schema/schema.ts'
import type { PartialValue } from './partial-value.ts'

/**
 * - `pending`: not begun.
 * - `streaming`: begun.
 * - `complete`: closed, and valid for its schema.
 * - `absent`: its parent closed without it, and the schema allows that.
 * - `invalid`: failed its schema, or required and missing; see `issues`.
 * - `interrupted`: the stream stopped first; `value` keeps what arrived.
 */
export type FieldStatus =
  'pending' | 'streaming' | 'complete' | 'absent' | 'invalid' | 'interrupted'

/** A field of any type, for code that is generic over fields. */
export interface AnyField {
  /** Carries the field's types for inference. It does not exist at run time. */
  readonly '~types'?: { input: unknown; output: unknown; parts: unknown; value: unknown }
  /** The steps from the stream's root to this field. */
  readonly path: Path
  readonly status: FieldStatus
  readonly value: unknown
  /** How many items or members have begun. */
  readonly size: number
  /** What the schema objects to, in this field or below it. */
  readonly issues: readonly Issue[]
  /**
   * Calls `listener` after each write that changes this field, and returns the function that
   * stops it.
   */
  subscribe(listener: () => void): () => void
}

type Types<F extends AnyField> = NonNullable<F['~types']>

/** `P`, if it is a path below field `F`. Anything else does not compile. */
export type FieldPath<F extends AnyField, P> = Checked<Types<F>['input'], P>

/** The field at path `P` below field `F`. */
export type FieldAt<F extends AnyField, P> = Descendant<
  Types<F>['input'],
  Types<F>['parts'],
  Types<F>['value'],
  P
>

/** The output of a schema that can only be run on the whole. The parts stay as they were sent. */
export interface WholeOutput<T> {
  readonly '~whole': T
}

type Output<Out> = [Out] extends [WholeOutput<infer T>] ? T : Out

type OutputAt<In, Out, P, Missing> = [At<Out, P>] extends [never]
  ? At<In, P, Missing>
  : At<Out, P, Missing>

type Descendant<In, Out, Value, P> = Field<
  At<In, P>,
  OutputAt<In, Out, P, undefined>,
  At<Value, P, undefined, undefined>
>

/** `unknown` where `T` can be a `Kind`. Otherwise the `this` type that explains the mistake. */
type Only<T, Kind, Complaint> = unknown extends T
  ? unknown
  : [Extract<T, Kind>] extends [never]
    ? Complaint
    : unknown

/** What a `Field` has in any status. Exported so that inferred types can be named. */
export interface FieldMethods<In, Out, Value> extends AnyField {
  readonly '~types'?: { input: In; output: Output<Out>; parts: Out; value: Value }
  /** The field at `path` below this one, whether or not it has begun. */
  field<const P extends PathInput>(path: Checked<In, P>): Descendant<In, Out, Value, P>
  /**
   * The schema's output for this field, or a `StreamError`. It is the same promise each time, so
   * React's `use()` works.
   */
  done(): Promise<Output<Out>>
  /** A string's new text, piece by piece. A late reader first gets all that came before. */
  deltas(this: Only<In, string, 'deltas() needs a string field'>): AsyncIterable<string>
  /** A list's items, each once it is complete. Rejects at an invalid one, unless told to skip it. */
  items(
    this: Only<In, readonly unknown[], 'items() needs an array field'>,
    options?: { skipInvalid?: boolean },
  ): AsyncIterable<OutputAt<In, Out, number, never>>
}

/** A complete value still holds the placeholders of the members that were left out. */
type Complete<In, Value> = [In] extends [Value] ? In : In & Value

type Progress<In, Value> =
  | { readonly status: 'complete'; readonly value: Complete<Exclude<In, undefined>, Value> }
  | { readonly status: Exclude<FieldStatus, 'complete'>; readonly value: Value }

/**
 * A live view of one place in the JSON. `value` is the JSON as sent so far, and narrows to `In`
 * when `status` is `'complete'`. `Out` is what the schema makes of it.
 */
export type Field<In = unknown, Out = In, Value = PartialValue<In> | undefined> = FieldMethods<
  In,
  Out,
  Value
> &
  Progress<In, Value>

/**
 * The field that holds a value of schema `S`, for typing a prop.
 *
 * @example
 * function Step({ field }: { field: FieldOf<typeof step> }) {}
 */
export type FieldOf<S extends Schema> = Field<
  InputOf<S>,
  S extends { _zod: unknown } ? OutputOf<S> : InputOf<S>
>
