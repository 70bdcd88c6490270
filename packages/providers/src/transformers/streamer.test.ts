import { createStream } from 'fieldstream'
import { createStreamer } from 'fieldstream/transformers'
import { expect, test } from 'vitest'

/** Streams `tokens` from a SentencePiece tokenizer whose special tokens are in angle brackets. */
function generate(tokens) {
  const vocabulary = [...new Set(['▁', ...tokens])]
  const tokenizer = {
    get_vocab: () => new Map(vocabulary.map((token, id) => [token, id])),
    all_special_ids: vocabulary.flatMap((token, id) => (token.startsWith('<') ? [id] : [])),
  }
  const stream = createStream()
  const streamer = createStreamer(stream, tokenizer)
  for (const token of ['▁', ...tokens]) streamer.put([[BigInt(vocabulary.indexOf(token))]])
  streamer.end()
  return stream
}

test("a draft in gpt-oss's analysis channel is not the answer", async () => {
  const analysis = '<|channel|> analysis <|message|> {"a":"draft"} <|end|>'
  const final = '<|start|> assistant <|channel|> final <|message|> {"a":"final"}'
  const tokens = `${analysis} ${final}`.split(' ')
  const stream = generate([...tokens, '<|return|>'])
  expect(stream.text).toBe(tokens.join(''))
  expect(await stream.done()).toEqual({ a: 'final' })
})

test.each([
  ['<think> a </think> 1 </s>', '<think>a</think>1'],
  ['<|channel> thought <channel|> 1 <turn|>', '<|channel>thought<channel|>1'],
  ['<|start|> 1 <|end|> 2', '12'],
  ['1 <|channel|>', '1'],
])('of %s, the stream gets %s', (tokens, text) => {
  expect(generate(tokens.split(' ')).text).toBe(text)
})
