'use server'

import { toReadable } from 'fieldstream'
import { answer } from '../../chat/agent'
import { input } from '../../chat/schemas'

/** A turn cannot be serialised, but React can send a stream of bytes. */
export async function ask(sent: { question: string }): Promise<ReadableStream<Uint8Array>> {
  return toReadable(answer(input.parse(sent).question))
}
