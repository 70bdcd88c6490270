import { crc32 } from 'node:zlib'
import { BedrockRuntimeClient, ConverseStreamCommand } from '@aws-sdk/client-bedrock-runtime'
import { NodeHttpHandler } from '@smithy/node-http-handler'
import { fromBedrock } from 'fieldstream/sources'
import { expect, test } from 'vitest'
import {
  abortWhenStalled,
  KEY,
  LOOKED,
  LOOKING,
  models,
  readTurn,
  rejecting,
  stalling,
  vendor,
  WORDS,
} from './testing/vendor.js'

const uint32 = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex')
const checked = (...parts) => Buffer.concat([...parts, uint32(crc32(Buffer.concat(parts)))])

/** One message of AWS's binary event stream. */
function frame(event) {
  const [[name, body]] = Object.entries(event)
  const kind = name.endsWith('Exception') ? 'exception' : 'event'
  const fields = {
    ':message-type': kind,
    [`:${kind}-type`]: name,
    ':content-type': 'application/json',
  }
  const STRING = 7
  const headers = Buffer.concat(
    Object.entries(fields).flatMap(([key, value]) =>
      [[key.length], key, [STRING, 0, value.length], value].map((part) => Buffer.from(part)),
    ),
  )
  const payload = Buffer.from(JSON.stringify(body))
  return checked(
    checked(uint32(16 + headers.length + payload.length), uint32(headers.length)),
    headers,
    payload,
  )
}

const frames = models.bedrock(LOOKING).map(frame)

async function ask(reply) {
  const { url, closed } = await vendor([reply], 'application/vnd.amazon.eventstream')
  const client = new BedrockRuntimeClient({
    endpoint: url,
    region: 'us-east-1',
    defaultsMode: 'standard',
    credentials: { accessKeyId: KEY, secretAccessKey: KEY },
    maxAttempts: 1,
    requestHandler: new NodeHttpHandler(),
  })
  return {
    send: (options) =>
      client.send(new ConverseStreamCommand({ modelId: 'm', messages: [] }), options),
    closed,
  }
}

test('gives a whole step, from the reply or from its stream', async () => {
  expect(await readTurn(fromBedrock((await ask(frames)).send()))).toEqual(LOOKED)
  const reply = await (await ask(frames)).send()
  expect(await readTurn(fromBedrock(reply.stream))).toEqual(LOOKED)
})

test('gives http for a rejected request', async () => {
  const { send } = await ask(rejecting(403))
  expect((await readTurn(fromBedrock(send()))).error).toMatchObject({ code: 'http', status: 403 })
})

test('gives provider for an exception inside the reply', async () => {
  const { send } = await ask([
    ...frames.slice(0, 3),
    frame({ modelStreamErrorException: { message: WORDS } }),
  ])
  const { error } = await readTurn(fromBedrock(send()))
  expect(error).toMatchObject({ code: 'provider', message: expect.stringContaining(WORDS) })
})

test('is closed by abort while it waits, through the signal', async () => {
  const { send, closed } = await ask(stalling(frames))
  await abortWhenStalled(fromBedrock((abortSignal) => send({ abortSignal })))
  await closed[0]
})
