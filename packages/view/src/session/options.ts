import type { ParseOptions, Schema, Source, StreamError, StreamOf } from 'fieldstream'

/** What schema `S` makes of a whole answer. */
export type Result<S extends Schema | undefined> = Awaited<ReturnType<StreamOf<S>['done']>>

/** `submit(input)` posts to an endpoint. */
export interface ApiInput {
  /** Where `submit` posts its input: as JSON, or as it is if it is `FormData`. */
  api: string | URL
  /** Request headers, or a function that gives them for each request. */
  headers?: HeadersInit | (() => HeadersInit | Promise<HeadersInit>) | undefined
  credentials?: RequestCredentials | undefined
  /** Used in place of the global `fetch`. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
  source?: never
  text?: never
}

interface SourceInput<Input> {
  /** Makes the answer to `submit(input)`. `signal` aborts when the answer is no longer wanted. */
  source: (input: Input, context: { signal: AbortSignal }) => Source
  api?: never
  text?: never
}

interface TextInput {
  /** The model's text so far. Only what was added since the last render is parsed. */
  text: string | undefined
  /** Whether `text` is all there will be. */
  done?: boolean | undefined
  api?: never
  source?: never
}

/** Never given. It is last, by name too, so that the error for no input names all three. */
interface WithoutInput {
  'one of api, source or text': never
  api?: never
  source?: never
  text?: never
}

interface Callbacks<Output> {
  /** Called with the validated result, once for each answer that completes. */
  onFinish?: ((result: Output) => void) | undefined
  /** Called once for each answer that fails. Stopping one is not a failure. */
  onError?: ((error: StreamError) => void) | undefined
}

/** The options of `useStreamedObject`: the core's, the callbacks, and one of the three inputs. */
export type UseStreamedObjectOptions<
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
  Input = unknown,
> = ParseOptions<S, Placeholders> &
  Callbacks<Result<NoInfer<S>>> &
  (ApiInput | SourceInput<Input> | TextInput | WithoutInput)

/** The options with the schema's types erased, as the hook's insides see them. */
export type AnyOptions = UseStreamedObjectOptions<Schema | undefined, boolean>
