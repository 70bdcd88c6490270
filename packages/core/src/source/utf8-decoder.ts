import { NEEDS_FULL_IMPORT } from '../errors/lite-errors.ts'
import { StreamError } from '../errors/stream-error.ts'
import type { Decoder } from './decoder.ts'

const MORE = { stream: true }

/** `createDecoder` for UTF-8 alone. */
export function createUtf8Decoder(onText: (text: string) => void): Decoder {
  const judge = new TextDecoder('utf-8', { fatal: true })
  // A decoder that throws gives no text, so this one keeps what came before the fault.
  const decoder = new TextDecoder()
  return {
    write(chunk) {
      if (typeof chunk === 'string') return onText(chunk)
      const text = decoder.decode(chunk, MORE)
      try {
        judge.decode(chunk, MORE)
      } catch (cause) {
        onText(text.split('\ufffd')[0] as string)
        throw new StreamError('syntax', `The input is not UTF-8. ${NEEDS_FULL_IMPORT}`, { cause })
      }
      onText(text)
    },
    end() {
      if (decoder.decode())
        return new StreamError('truncated', 'The input stops inside a character.')
    },
  }
}
