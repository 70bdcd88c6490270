import { createStream } from 'fieldstream'
import type { Recording } from '../playback/recording.ts'

/** `recording` with its top-level members last to first. Anything but a whole object stays as it is. */
export function reversed(recording: Recording): Recording {
  const stream = createStream()
  stream.write(recording.text)
  stream.end()
  const { error, value } = stream
  if (error || !(value instanceof Object) || Array.isArray(value)) return recording
  const members = Object.entries(value).reverse()
  return { ...recording, text: JSON.stringify(Object.fromEntries(members), null, 2) }
}
