import { useRef, useState } from 'react'
import { EXAMPLES, isExampleSchema } from '../output/examples/index.ts'
import { isCode } from '../schema/compile.ts'
import { forgetHang, hasHung } from '../schema/hang-marker.ts'
import { isLink, readLink } from './link.ts'
import { Shelf } from './shelf.ts'
import { savedWork, type Work } from './work.ts'

/** Where the work is saved. */
export const workShelf = new Shelf('fieldstream.work', savedWork)

/** The settings that belong to one output, as they are when it is new. */
export const AS_SENT = {
  part: 0,
  playsTurn: true,
  faults: [],
  isReversed: false,
} satisfies Partial<Work>

/** What a visit begins with. */
export interface Opening {
  readonly work: Work
  /** Saved work that a link has taken the place of. */
  readonly displaced?: Work | undefined
  /** Why the link could not be opened. */
  readonly trouble?: string | undefined
}

function heldIfHung(work: Work): Work {
  return !work.hold && hasHung() && !isExampleSchema(work.schema) ? { ...work, hold: 'hang' } : work
}

/** The work in the page's link, else the saved work, else the first example. */
export async function openWork(): Promise<Opening> {
  const loaded = workShelf.load()
  const saved = loaded && heldIfHung(loaded)
  const { data: shared, trouble } = isLink(location.hash) ? await readLink(location.hash) : {}
  if (shared) {
    const work = heldIfHung({ ...shared, hold: isCode(shared.schema) ? 'link' : undefined })
    return { work, displaced: saved }
  }
  const { schema, output } = EXAMPLES[0]
  const pace = { chunk: 'token', speed: 30 } as const
  return { work: saved ?? { schema, choice: 0, coerces: false, output, pace, ...AS_SENT }, trouble }
}

function isSame(one: Pick<Work, 'schema' | 'output'>, other: Work): boolean {
  return one.schema === other.schema && one.output === other.output
}

/** Those of `works` that are no example, each once. */
function ownOf(works: (Work | undefined)[]): Work[] {
  const own: Work[] = []
  for (const work of works) {
    if (work && ![...EXAMPLES, ...own].some((known) => isSame(known, work))) own.push(work)
  }
  return own
}

interface Desk {
  readonly work: Work
  /** Changes the work, and saves it. */
  edit(changes: Partial<Work>): void
  /** The same for a change that overwrites text, which can then be restored. */
  replace(changes: Partial<Work>): void
  /** Brings back the person's own work that was replaced, each in turn, if there is any. */
  readonly restore: (() => void) | undefined
}

/** The work on the page. A link's work is not saved until it is changed. */
export function useWork(opening: Opening): Desk {
  const [work, setWork] = useState(opening.work)
  // The most recently replaced comes first.
  const [displaced, setDisplaced] = useState(() => ownOf([opening.displaced]))
  // For callers that have awaited a file or a model since they rendered.
  const latest = useRef(work)

  function edit(changes: Partial<Work>): void {
    latest.current = { ...latest.current, ...changes }
    // Saved first, because a new schema may hang the render.
    workShelf.save(latest.current)
    if (!latest.current.hold && 'hold' in changes) forgetHang()
    if (isLink(location.hash)) history.replaceState(null, '', location.pathname + location.search)
    setWork(latest.current)
  }

  function replace(changes: Partial<Work>): void {
    const replaced = latest.current
    setDisplaced((earlier) => ownOf([replaced, ...earlier]))
    edit(changes)
  }

  const [next, ...older] = displaced.filter((it) => !isSame(it, work))

  function restore(): void {
    setDisplaced(ownOf([...older, latest.current]))
    edit({ hold: undefined, ...next })
  }

  return { work, edit, replace, restore: next && restore }
}
