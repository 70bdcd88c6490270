import type { Reading } from './format.ts'
import { linkedWork, sharedWork, type Work } from './work.ts'

const PREFIX = '#share='
/** A short link can inflate to gigabytes. */
const MAX_LENGTH = 16_000_000

/** Whether a URL's fragment holds shared work. */
export const isLink = (hash: string): boolean => hash.startsWith(PREFIX)

/** The fragment that holds `shared`: its JSON, deflated, in base64url. No server is sent it. */
export async function writeLink(shared: Work): Promise<string> {
  const json = new Blob([linkedWork.write(sharedWork.parse(shared))]).stream()
  const deflated = new Response(json.pipeThrough(new CompressionStream('deflate')))
  const bytes = new Uint8Array(await deflated.arrayBuffer())
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  return PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

/** The work in a fragment. */
export async function readLink(hash: string): Promise<Reading<Work>> {
  try {
    const base64 = hash.slice(PREFIX.length).replaceAll('-', '+').replaceAll('_', '/')
    const reader = new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))])
      .stream()
      .pipeThrough(new DecompressionStream('deflate'))
      .pipeThrough(new TextDecoderStream())
      .getReader()
    let json = ''
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      json += next.value
      if (json.length <= MAX_LENGTH) continue
      await reader.cancel()
      return { trouble: 'This link holds more than the playground can open.' }
    }
    return linkedWork.read(json)
  } catch {
    return { trouble: 'This link is damaged and cannot be read. Was it copied whole?' }
  }
}
