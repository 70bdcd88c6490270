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
    (reading) => {
      const tree = reading.tree as FullTree
      const repairs = new RepairLog(reading.budget, options?.strict)
      return openReader({ ...reading, tree, builder: tree, repairs })
    },
    options,
    FullTree,
  )
}
