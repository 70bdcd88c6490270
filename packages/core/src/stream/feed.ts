import { Tree } from '../fields/tree.ts'
import { failureOf } from '../parser/failure.ts'
import { Finder } from '../parser/finder.ts'
import { GrowingText } from '../parser/growing-text.ts'
import { lastResort } from '../parser/last-resort.ts'
import { RepairLog } from '../parser/repair.ts'
import { CONTAINER, STRING } from '../schema/kind.ts'
import { after, type Verdict, validate, validationError } from '../schema/validate.ts'
import { StreamError } from '../stream-error.ts'
import { Budget } from './budget.ts'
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
    const { parser, isWeak } = this.#finder.candidate ?? {}
    return !!parser?.root.fits && !isWeak
  }

  write(chunk: string): void {
    if (this.stopped) return
    const room = this.limits.length - this.text.length
    const text = chunk.length > room ? chunk.slice(0, room) : chunk
    try {
      this.text.append(text)
      this.#finder.write(text)
      if (this.#finder.hasRunAway) return this.end()
      if (chunk.length > room) this.limits.exceed('length')
    } catch (error) {
      return this.#crash(error)
    }
    this.#publish()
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
    const code = reason?.code
    let failure: StreamError | undefined
    try {
      failure = this.#readToEnd(!code || code === 'validation')
    } catch (error) {
      return this.#crash(error)
    }
    // Nothing is lost after a closed root, unless it may be a draft or, like `12`, have gone on.
    const { parser, isWeak } = this.#finder.candidate ?? {}
    const { hasProse } = this.#finder.around
    const isSafe = !failure && (parser?.root.kind ?? 0) & (CONTAINER | STRING) && !isWeak
    const isHarmless = isSafe && (code === 'network' || (code === 'truncated' && !hasProse))
    // A relayed error is found here again, with more detail.
    const isOwn = code === 'validation' || (code === failure?.code && code !== 'truncated')
    const error = !reason || isHarmless || isOwn ? failure : reason
    if (error) return this.#settle(reason && !isOwn ? reason : error)

    this.#stop()
    const { schema } = this.#tree
    const value = parser?.root.raw
    const verdict = schema ? validate(schema, value, []) : { value }
    if (verdict instanceof Promise) this.#publish()
    after(verdict, (settled) => {
      if (settled.issues) this.#settle(validationError(settled.issues), settled)
      else this.#settle(isHarmless ? undefined : reason, settled)
    })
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

  /** Fails on what was thrown while reading: a limit, or a lazy schema's own error. */
  #crash(error: unknown): void {
    const isLimit = error instanceof StreamError
    this.#settle(isLimit ? error : new StreamError('validation', `${error}`, { cause: error }))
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
    if (verdict?.issues) tree.root.landed = []
    for (const issue of verdict?.issues ?? []) {
      for (
        let field = tree.root, depth = 0;
        ;
        field = field.field([issue.path[depth++] as string])
      ) {
        field.landed ??= []
        field.landed.push(issue)
        field.touch()
        if (depth === issue.path.length) break
      }
    }
    tree.root.recheck(true)
    this.#publish()
  }

  #publish(): void {
    this.#tree.flush()
    this.onChange?.()
  }
}
