import type { Budget } from '../errors/budget.ts'
import { ARRAY, OBJECT } from '../json/kind.ts'
import type { PlainReading, Reader } from '../parser/reader.ts'
import { Feed } from '../stream/feed.ts'
import type { Schema } from '../stream/stream.ts'
import type { Tree } from '../tree/tree.ts'

// The fields of a turn that are not parsed. Each is a feed with a reader of its own, and so has all
// that any field has.

function readerOf(write: (chunk: string) => void, finish?: () => void): Reader {
  return {
    write,
    end(error) {
      if (!error) finish?.()
      return { hasAnswer: !error, error }
    },
  }
}

function readProse({ tree, text }: PlainReading): Reader {
  let isOpen = false
  function grow(): void {
    if (!isOpen) {
      tree.begin('')
      tree.openString(text)
    }
    isOpen = true
    tree.grow()
  }
  return readerOf(grow, () => {
    grow()
    tree.set(text.value)
    tree.close()
  })
}

/** A feed whose value is its text. */
export const createProseFeed = (limits: Budget): Feed => new Feed(readProse, { limits })

function build(tree: Tree, limits: Budget, name: string, value: unknown, depth = 1): void {
  tree.begin(name)
  if (typeof value === 'object' && value) {
    if (depth > limits.depth) limits.exceed('depth')
    tree.open(Array.isArray(value) ? ARRAY : OBJECT)
    for (const [key, member] of Object.entries(value)) build(tree, limits, key, member, depth + 1)
  } else tree.set(value)
  tree.close()
}

/**
 * A feed that is written a whole JSON value at once, and is `absent` if it ends with none. It is
 * `invalid` if `failure` then gives a message.
 */
export function createValueFeed(limits: Budget, failure: () => string | undefined): Feed {
  const validate = (value: unknown): object => {
    const message = failure()
    return message === undefined ? { value } : { issues: [{ message }] }
  }
  const schema = { '~standard': { version: 1, vendor: 'fieldstream', validate } } as Schema
  const read = ({ tree }: PlainReading): Reader =>
    readerOf((json) => build(tree, limits, '', JSON.parse(json)))
  return new Feed(read, { limits, schema })
}
