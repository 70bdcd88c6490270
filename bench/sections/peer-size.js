import { tableOf } from '../figures.js'
import { weigh } from '../weigh.js'

const PEERS = {
  jsonriver: "export { parse } from 'jsonriver'",
  '@streamparser/json': "export { JSONParser } from '@streamparser/json'",
  'partial-json': "export { parse } from 'partial-json'",
  'assistant-stream': "export { IncrementalJsonObjectParser } from 'assistant-stream/utils'",
  useObject: "export { experimental_useObject } from '@ai-sdk/react'",
}

export async function measure() {
  const sizes = {}
  for (const [name, code] of Object.entries(PEERS)) {
    sizes[name] = [(await weigh(code, 'bench')).gzipped]
  }
  return { tables: { 'peer-size': tableOf(['Peer', 'gzipped, kB'], sizes) } }
}
