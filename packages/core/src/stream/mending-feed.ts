import type { Reader, Reading } from '../parser/reader.ts'
import { RepairLog } from '../parser/repair.ts'
import { FullTree } from '../tree/full-tree.ts'
import { Feed } from './feed.ts'
import type { StreamOptions } from './stream.ts'

/** A feed for a reader that mends: it has a tree that can be revised, and a log of repairs. */
export function mendingFeed(
  openReader: (reading: Reading) => Reader,
  options?: StreamOptions,
): Feed {
  return new Feed(
    ({ text, tree: given, budget, coerces }) => {
      const tree = given as FullTree
      const repairs = new RepairLog(budget, options?.strict)
      return openReader({ text, tree, budget, coerces, builder: tree, repairs })
    },
    options,
    FullTree,
  )
}
