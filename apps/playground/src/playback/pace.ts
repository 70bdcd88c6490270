import { z } from 'zod'

/** How text is cut and how fast the pieces come. */
export const pace = z.object({
  /** Characters in a chunk, or pieces like a tokenizer's. */
  chunk: z.union([z.literal('token'), z.int().min(1).max(4096)]),
  /** Chunks a second. */
  speed: z.number().min(1).max(10_000),
})

export type Pace = z.infer<typeof pace>

/** Near enough to a tokenizer: a short word with its space, or a few digits, signs or spaces. */
const TOKEN = ' ?\\p{L}{1,7}|\\d{1,3}| ?[^\\s\\p{L}\\d]{1,3}|\\s{1,8}'

/** `text` in chunks. None splits a surrogate pair, which could not be sent as UTF-8. */
export function chunksOf(text: string, chunk: Pace['chunk']): string[] {
  return text.match(new RegExp(chunk === 'token' ? TOKEN : `.{1,${chunk}}`, 'gsu')) ?? []
}

/** Yields `items` at `speed` a second. After a late timer, it catches up. */
export async function* onTime<T>(items: readonly T[], speed: number): AsyncGenerator<T> {
  let due = performance.now()
  for (const item of items) {
    due += 1000 / speed
    const wait = due - performance.now()
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait))
    yield item
  }
}

/** Yields each chunk of `text` when it is due. */
export const paced = (text: string, { chunk, speed }: Pace): AsyncGenerator<string> =>
  onTime(chunksOf(text, chunk), speed)

/** Returns the function that tells how many seconds the first `length` characters of `text` take. */
export function clockOf(text: string, { chunk, speed }: Pace): (length: number) => number {
  const chunksUpTo = new Uint32Array(text.length + 1)
  let end = 1
  chunksOf(text, chunk).forEach((piece, index) => {
    chunksUpTo.fill(index + 1, end, end + piece.length)
    end += piece.length
  })
  return (length) => (chunksUpTo[Math.min(length, text.length)] ?? 0) / speed
}
