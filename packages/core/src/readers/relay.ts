import { StreamError } from '../errors/stream-error.ts'
import { RELAY_VERSION, type RelayEvent } from '../relay/relay-event.ts'
import type { Format } from './format.ts'

/** What `toResponse` writes. */
export const relay: Format<RelayEvent> = {
  matches: ({ type }) => type === 'fieldstream',
  open: (sink) => (event) => {
    if (event.type === 'fieldstream' && event.version !== RELAY_VERSION) {
      throw new StreamError(
        'provider',
        `Unknown relay version ${event.version}. Update fieldstream.`,
      )
    }
    if (event.type === 'text') sink.text(event.text)
    if (event.type === 'reset') sink.reset('', [])
    if (event.type === 'end') {
      const { usage, error } = event
      sink.usage(usage?.inputTokens, usage?.outputTokens)
      if (error) sink.fail(new StreamError(error.code, error.message, error))
      sink.finish('stop')
      sink.close()
    }
  },
}
