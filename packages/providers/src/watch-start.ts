import { tapFetch } from './tap-fetch.ts'

/** More than an error quotes, so that a key at the end of the quote is whole, and can be found. */
const KEPT = 1000

/** A `fetch` for one request, and how the 2xx reply to it began. */
export interface StartWatch {
  readonly fetch: typeof fetch
  /** The start of the body, once all of it has been read. */
  body: string | undefined
}

/** The SDKs skip whatever is not an event, so this keeps enough to say what came in its place. */
export function watchStart(): StartWatch {
  const decoder = new TextDecoder()
  let start = ''
  const keep = (bytes: Uint8Array): void => {
    if (start.length < KEPT) start += decoder.decode(bytes, { stream: true })
  }
  const watch: StartWatch = {
    body: undefined,
    fetch: tapFetch(globalThis.fetch, keep, () => {
      watch.body = start
    }),
  }
  return watch
}
