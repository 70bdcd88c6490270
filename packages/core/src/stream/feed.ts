import { Tree } from '../fields/tree.ts'
import { failureOf } from '../parser/failure.ts'
import { Finder } from '../parser/finder.ts'
import { GrowingText } from '../parser/growing-text.ts'
import { lastResort } from '../parser/last-resort.ts'
import { RepairLog } from '../parser/repair.ts'
import { after, type Verdict, validate, validationError } from '../schema/validate.ts'
import { StreamError } from '../stream-error.ts'
import { Budget } from './budget.ts'
import { chooseError, crashError } from './ending.ts'
import type { Stream, StreamOptions, Usage } from './stream.ts'
import { StreamNode } from './stream-node.ts'

/** The writing end of a stream: it takes the model's text, and decides how the stream ends. */
export class Feed {
  readonly stream: Stream
  readonly limits: Budget
  text = new GrowingText()
  repairs: RepairLog
  usage: Usage | undefined
  /** No more input is wanted. */
  stopped = false
  /** Called once, when the stream stops. */
  onStop: (() => void) | undefined
  /** Called after each write, and when the stream settles. */
  onChange: (() => void) | undefined

  readonly #tree: Tree
  readonly #signal: AbortSignal | undefined
  readonly #onAbort = (): void => this.abort(this.#signal?.reason)
  #finder: Finder

  constructor(options: StreamOptions = {}) {
    const { schema, signal } = options
    if (schema && !schema['~standard']) {
      throw new TypeError(
        'schema must be a Standard Schema. Wrap JSON Schema in z.fromJSONSchema().',
      )
    }
    this.limits = new Budget(options.limits)
    this.repairs = new RepairLog(this.limits, options.strict)
    this.#tree = new Tree(options, this.limits)
    this.#tree.root = new StreamNode(this.#tree, this)
    this.stream = this.#tree.root as never
    this.#finder = new Finder(this.text, this.#tree, this.repairs)
    this.#signal = signal
    if (signal?.aborted) this.#onAbort()
    else signal?.addEventListener('abort', this.#onAbort)
  }

  /** Whether the text so far has opened something that looks like the answer. */
  get hasJson(): boolean {
    const { candidate } = this.#finder
    return !!candidate?.parser.root.fits && !candidate.isWeak
  }

  write(chunk: string): void {
    if (this.stopped) return
    const room = this.limits.length - this.text.length
    const text = chunk.length > room ? chunk.slice(0, room) : chunk
    try {
      this.text.append(text)
      this.#finder.write(text)
      if (chunk.length > room && !this.#finder.hasRunAway) this.limits.exceed('length')
    } catch (thrown) {
      this.#settle(crashError(thrown))
      return
    }
    if (this.#finder.hasRunAway) this.end()
    else this.#publish()
  }

  /** Drops the text and values so far. */
  restart(): void {
    if (this.stopped) return
    this.text = new GrowingText()
    this.repairs = new RepairLog(this.limits, this.repairs.strict)
    this.#tree.clear()
    this.#finder = new Finder(this.text, this.#tree, this.repairs)
    this.#publish()
  }

  /** Ends the text. `reason` is the provider's or the transport's, and outranks the parser's. */
  end(reason?: StreamError): void {
    if (this.stopped) return
    // A relay's server has read the whole text before it found it invalid.
    const isWhole = !reason || reason.code === 'validation'
    try {
      const failure = this.#readToEnd(isWhole)
      const error = chooseError(this.#finder, failure, reason)
      if (failure || (error && !isWhole)) this.#settle(error)
      else this.#validate(error)
    } catch (thrown) {
      this.#settle(crashError(thrown))
    }
  }

  abort(cause?: unknown): void {
    this.#settle(new StreamError('aborted', 'The stream was stopped.', { cause }))
  }

  #readToEnd(isWhole: boolean): StreamError | undefined {
    const tree = this.#tree
    const finder = this.#finder
    finder.end(isWhole)
    const { fault, start = 0 } = finder.candidate ?? {}
    const mayMend = fault && !fault.isCutOff && isWhole && !this.repairs.strict
    const repaired = mayMend && lastResort(this.text.since(start))
    if (repaired) {
      this.repairs.dropFrom(start)
      this.repairs.add('jsonrepair', fault.offset)
      tree.clear()
      const text = new GrowingText()
      text.append(repaired)
      this.#finder = new Finder(text, tree, this.repairs.unlisted())
      this.#finder.write(repaired)
      this.#finder.end(true)
    }
    return failureOf(this.#finder, this.text.value, tree.path)
  }

  /** Settles on the schema's verdict or, if it has no objection, with the `relayed` error. */
  #validate(relayed: StreamError | undefined): void {
    this.#stop()
    const { schema, root } = this.#tree
    const value = root.slot?.raw
    const verdict = schema ? validate(schema, value, []) : { value }
    if (verdict instanceof Promise) this.#publish()
    after(verdict, (settled) =>
      this.#settle(settled.issues ? validationError(settled.issues) : relayed, settled),
    )
  }

  #stop(): void {
    if (this.stopped) return
    this.stopped = true
    this.onStop?.()
  }

  #settle(error: StreamError | undefined, verdict?: Verdict): void {
    const tree = this.#tree
    if (tree.error || tree.verdict) return
    tree.error = error
    if (!error || verdict?.issues) tree.verdict = verdict
    this.#signal?.removeEventListener('abort', this.#onAbort)
    this.#stop()
    if (verdict?.issues) tree.root.land(verdict.issues)
    tree.root.settle()
    this.#publish()
  }

  #publish(): void {
    this.#tree.flush()
    this.onChange?.()
  }
}
