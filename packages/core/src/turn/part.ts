import type { Field } from '../fields/field.ts'
import type { Schema, Stream, StreamOf } from '../stream/stream.ts'

/** Each tool's schema for its input, by name. */
export type Tools = Readonly<Record<string, Schema>>

/** A stretch of the model's prose, or of its reasoning. */
export interface TextPart<Type extends 'text' | 'reasoning' = 'text' | 'reasoning'> {
  readonly type: Type
  readonly id: string
  readonly text: Field<string>
}

/** A call to a tool. Its `id` is the vendor's, where that sent one that no other part has. */
export interface ToolPart<Name extends string = string, Input = Stream> {
  readonly type: 'tool'
  readonly id: string
  readonly name: Name
  /** The call's arguments. */
  readonly input: Input
  /**
   * The call's result: `pending` until it comes, `invalid` with the tool's message in `issues` if
   * the tool failed, and `absent` if the turn ends well without one.
   */
  readonly output: Field
}

/** Where the structured answer stands among the parts. Its `stream` is the turn's `answer`. */
export interface AnswerPart<Answer = Stream> {
  readonly type: 'answer'
  readonly id: string
  readonly stream: Answer
}

/** A source, a file, or a part that the server made up. */
export interface DataPart {
  readonly type: 'data'
  readonly id: string
  readonly name: string
  readonly data: Field
}

type CallTo<T extends Tools | undefined, Placeholders extends boolean> = T extends Tools
  ? { [Name in keyof T & string]: ToolPart<Name, StreamOf<T[Name], Placeholders>> }[keyof T &
      string]
  : ToolPart

/** One part of a turn. Checking `type`, and then a tool's `name`, narrows it. */
export type Part<
  T extends Tools | undefined = undefined,
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
> =
  | TextPart<'text'>
  | TextPart<'reasoning'>
  | CallTo<T, Placeholders>
  | AnswerPart<StreamOf<S, Placeholders>>
  | DataPart
