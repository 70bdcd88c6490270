import type { StreamError } from '../errors/stream-error.ts'
import type { Verdict } from '../schema/validate.ts'
import type { Tree } from '../tree/tree.ts'
import type { Notifier } from './notifier.ts'

/** What all the fields of one stream share. */
export interface Scope {
  readonly tree: Tree
  readonly notifier: Notifier
  /** The schema's verdict on the whole, once the source has ended well. */
  verdict?: Verdict | undefined
  error?: StreamError | undefined
}
