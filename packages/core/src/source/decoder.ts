import { StreamError } from '../stream-error.ts'

/** The encoding that the first two bytes show: a byte-order mark, or ASCII in UTF-16. */
function sniff([first, second]: number[]): string | undefined {
  if (first === 0xef && second === 0xbb) return 'utf-8'
  if (first === 0xff ? second === 0xfe : first && second === 0) return 'utf-16le'
  if (first === 0xfe ? second === 0xff : first === 0) return 'utf-16be'
}

/**
 * Turns bytes into text, in the encoding that they mark, else `charset`, else UTF-8. At bytes that
 * cannot be decoded it gives the text before them, then throws a `StreamError`.
 */
export function createDecoder(
  onText: (text: string) => void,
  charset = 'utf-8',
): (bytes: Uint8Array) => void {
  // A decoder that throws loses its place. A second one, a chunk behind, finds the exact byte.
  let decoders: [TextDecoder, TextDecoder] | undefined
  let held: number[] = []
  let label = charset
  const stream = { stream: true }

  function decode(bytes: Uint8Array): string {
    const [ahead, behind] = decoders as [TextDecoder, TextDecoder]
    try {
      ahead.decode(bytes, stream)
    } catch (error) {
      for (let i = 0; i < bytes.length; i++) onText(behind.decode(bytes.subarray(i, i + 1), stream))
      throw error
    }
    return behind.decode(bytes, stream)
  }

  return (bytes) => {
    let text = ''
    try {
      if (!decoders) {
        const start = [...held, ...bytes.subarray(0, 2)]
        if (start.length < 2) {
          held = start
          return
        }
        label = sniff(start) ?? charset
        const create = (): TextDecoder => new TextDecoder(label, { fatal: true })
        decoders = [create(), create()]
        onText(decode(Uint8Array.from(held)))
      }
      text = decode(bytes)
    } catch (cause) {
      const message = `The input is not text in ${label}. Send UTF-8, or declare the charset.`
      throw new StreamError('syntax', message, { cause })
    }
    onText(text)
  }
}
