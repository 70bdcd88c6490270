import type { Budget } from '../errors/budget.ts'
import { ARRAY, OBJECT } from '../json/kind.ts'
import type { Reader, Reading } from '../parser/reader.ts'
import { Feed } from '../stream/feed.ts'
import type { Schema } from '../stream/stream.ts'
import type { Builder } from '../tree/builder.ts'

// The fields of a turn that are not parsed. Each is a feed with a reader of its own, and so has all
// that any field has.

function readerOf(write: (chunk: string) => void, finish?: () => void): Reader {
  return {
    hasJson: false,
    hasRunAway: false,
    write,
    end(error) {
      if (!error) finish?.()
      return { hasAnswer: !error, error }
    },
  }
}

function readProse({ builder, text }: Reading): Reader {
  let isOpen = false
  function grow(): void {
    if (!isOpen) {
      builder.begin('', 0, 0)
      builder.openString(text)
    }
    isOpen = true
    builder.grow()
  }
  return readerOf(grow, () => {
    grow()
    builder.set(text.value)
    builder.close(text.length)
  })
}

/** A feed whose value is its text. */
export const createProseFeed = (limits: Budget): Feed => new Feed(readProse, { limits })

function build(builder: Builder, limits: Budget, name: string, value: unknown, depth = 1): void {
  builder.begin(name, 0, 0)
  if (typeof value === 'object' && value) {
    if (depth > limits.depth) limits.exceed('depth')
    builder.open(Array.isArray(value) ? ARRAY : OBJECT)
    for (const [key, member] of Object.entries(value))
      build(builder, limits, key, member, depth + 1)
  } else builder.set(value)
  builder.close(0)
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
  const read = ({ builder }: Reading): Reader =>
    readerOf((json) => build(builder, limits, '', JSON.parse(json)))
  return new Feed(read, { limits, schema })
}
