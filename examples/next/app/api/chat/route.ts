import { toResponse } from 'fieldstream'
import { answer } from '../../../chat/agent'
import { input } from '../../../chat/schemas'

export async function POST(request: Request): Promise<Response> {
  const { data } = input.safeParse(await request.json().catch(() => undefined))
  if (!data) return new Response('Send a question of at most 1,000 characters.', { status: 400 })
  return toResponse(answer(data.question))
}
