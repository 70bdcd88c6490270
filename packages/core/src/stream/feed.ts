import { Budget } from '../errors/budget.ts'
import { StreamError } from '../errors/stream-error.ts'
import { Notifier } from '../fields/notifier.ts'
import type { Scope } from '../fields/scope.ts'
import { GrowingText } from '../json/growing-text.ts'
import type { OpenReader, Reader } from '../parser/reader.ts'
import { RepairLog } from '../parser/repair.ts'
import { after, type Verdict, validate, validationError } from '../schema/validate.ts'
import { Tree } from '../tree/tree.ts'
import type { Stream, StreamOptions, Usage } from './stream.ts'
import { StreamNode } from './stream-node.ts'

/** The writing end of a stream: it takes the model's text, and decides how the stream ends. */
export class Feed {
  readonly stream: Stream
  readonly limits: Budget
  text = new GrowingText()
  repairs: RepairLog
  usage: Usage | undefined
  /** Values are read as the schema means them. */
  coerces: boolean
  /** No more input is wanted. */
  stopped = false
  /** Called once, when the stream stops. */
  onStop: (() => void) | undefined

  readonly #tree: Tree
  readonly #scope: Scope
  readonly #root: StreamNode
  readonly #signal: AbortSignal | undefined
  readonly #onAbort = (): void => this.abort(this.#signal?.reason)
  readonly #openReader: OpenReader
  #reader: Reader
  #nextChange: Promise<void> | undefined
  #onChange: (() => void) | undefined

  constructor(openReader: OpenReader, options: StreamOptions = {}) {
    const { schema, signal, limits } = options
    if (schema && !schema['~standard']) {
      throw new TypeError(
        'schema must be a Standard Schema. Wrap JSON Schema in z.fromJSONSchema().',
      )
    }
    // The parts of a turn share one budget.
    this.limits = limits instanceof Budget ? limits : new Budget(limits)
    this.repairs = new RepairLog(this.limits, options.strict)
    const tree = new Tree(this.limits, schema, options.placeholders)
    this.#tree = tree
    this.#scope = { tree, notifier: new Notifier(tree.clock), verdict: undefined, error: undefined }
    this.#root = tree.rootWatcher = new StreamNode(this.#scope, this)
    this.stream = this.#root as never
    this.coerces = !!options.coerce
    this.#openReader = openReader
    this.#reader = this.#newReader()
    this.#signal = signal
    if (signal?.aborted) this.#onAbort()
    else signal?.addEventListener('abort', this.#onAbort)
  }

  /** Whether the text so far has opened something that looks like the answer. */
  get hasJson(): boolean {
    return this.#reader.hasJson
  }

  write(chunk: string): void {
    if (this.stopped) return
    const room = this.limits.length - this.text.length
    const text = chunk.length > room ? chunk.slice(0, room) : chunk
    try {
      this.text.append(text)
      this.#reader.write(text)
      if (chunk.length > room && !this.#reader.hasRunAway) this.limits.exceed('length')
    } catch (thrown) {
      this.#settle(crashError(thrown))
      return
    }
    if (this.#reader.hasRunAway) this.end()
    else this.#publish()
  }

  /** Drops the text and values so far. */
  restart(): void {
    if (this.stopped) return
    this.text = new GrowingText()
    this.repairs = new RepairLog(this.limits, this.repairs.strict)
    this.#tree.clear()
    this.#reader = this.#newReader()
    this.#publish()
  }

  /** Turns `coerce` on, before the first text. */
  coerce(): void {
    if (this.coerces || this.text.length) return
    this.coerces = true
    this.restart()
  }

  /**
   * Ends the text. `reason` is the provider's or the transport's, and outranks the parser's.
   * `finishReason` is the vendor's word for why the model stopped.
   */
  end(reason?: StreamError, finishReason?: string): void {
    if (this.stopped) return
    try {
      const { hasAnswer, error } = this.#reader.end(reason)
      if (hasAnswer) this.#validate(error)
      else this.#settle(!reason && finishReason ? stoppedEarly(error, finishReason) : error)
    } catch (thrown) {
      this.#settle(crashError(thrown))
    }
  }

  /** Fails with `error`, whatever the text holds. */
  fail(error: StreamError): void {
    this.#settle(error)
  }

  abort(cause?: unknown): void {
    this.#settle(new StreamError('aborted', 'The stream was stopped.', { cause }))
  }

  /** Resolves after the next write, or when the stream settles. */
  changed(): Promise<void> {
    this.#nextChange ??= new Promise((resolve) => {
      this.#onChange = resolve
    })
    return this.#nextChange
  }

  #newReader(): Reader {
    const { text, repairs, coerces } = this
    return this.#openReader({
      text,
      builder: this.#tree,
      tree: this.#tree,
      repairs,
      budget: this.limits,
      coerces,
    })
  }

  /** Settles on the schema's verdict or, if it has no objection, with the `relayed` error. */
  #validate(relayed: StreamError | undefined): void {
    this.#stop()
    const { schema, rootSlot } = this.#tree
    const value = rootSlot?.raw
    const verdict = schema ? validate(schema, value, []) : { value }
    const settling = after(verdict, (settled) => {
      const { issues } = settled
      if (!issues) return this.#settle(relayed, settled)
      return after(this.#reader.advise?.() ?? '', (advice) =>
        this.#settle(validationError(issues, advice), settled),
      )
    })
    if (settling instanceof Promise) this.#publish()
  }

  #stop(): void {
    if (this.stopped) return
    this.stopped = true
    this.onStop?.()
  }

  #settle(error: StreamError | undefined, verdict?: Verdict): void {
    const scope = this.#scope
    if (scope.error || scope.verdict) return
    try {
      this.#reader.flush?.()
    } catch {
      // It passed a limit. The stream has its error already.
    }
    scope.error = error
    if (!error || verdict?.issues) scope.verdict = verdict
    this.#signal?.removeEventListener('abort', this.#onAbort)
    this.#stop()
    this.#root.markSettled()
    this.#publish()
  }

  #publish(): void {
    this.#scope.notifier.flush()
    if (!this.#onChange) return
    this.#onChange()
    this.#onChange = this.#nextChange = undefined
  }
}

/** The error for what was thrown while reading: a limit, or a lazy schema's own error. */
function crashError(cause: unknown): StreamError {
  return cause instanceof StreamError ? cause : new StreamError('validation', `${cause}`, { cause })
}

/** A model that stops by itself inside its JSON has not met the token limit. */
function stoppedEarly(error: StreamError | undefined, why: string): StreamError | undefined {
  if (error?.code !== 'truncated') return error
  const message = `The model stopped (${why}) before it closed the JSON. Retry, or enforce the schema.`
  return new StreamError('truncated', message, error)
}
