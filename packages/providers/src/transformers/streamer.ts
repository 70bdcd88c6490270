import type { Tokenizer } from './model.ts'
import { bytesOf, vocabularyOf } from './vocabulary.ts'

/** transformers.js types its `streamer` option as a `TextStreamer`, though it uses none of these. */
type Unused =
  | 'tokenizer'
  | 'skip_prompt'
  | 'callback_function'
  | 'token_callback_function'
  | 'decode_kwargs'
  | 'token_cache'
  | 'print_len'
  | 'next_tokens_are_prompt'
  | 'special_ids'
  | 'on_finalized_text'

/** What `generate()` takes as its `streamer`. It serves one call, and has only `put` and `end`. */
export interface Streamer extends Record<Unused, never> {
  /** Takes the prompt, which is skipped, and then each new token. */
  put(batch: bigint[][]): void
  end(): void
}

/**
 * A streamer that writes each token's text to `stream` as it is made. Only a character that is split
 * between tokens is held back, where `TextStreamer` waits for a space. Special tokens are skipped,
 * except those that mark reasoning, so that a draft in it is not taken for the answer.
 *
 * @example
 * const stream = createStream({ schema })
 * await model.generate({ ...inputs, streamer: createStreamer(stream, tokenizer) })
 */
export function createStreamer(
  stream: { write(text: string): void; end(): void },
  tokenizer: Tokenizer,
): Streamer {
  const vocabulary = vocabularyOf(tokenizer)
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  let next: 'prompt' | 'token' | 'nothing' = 'prompt'
  /** They wait for more text, as a reply may also stop at one. */
  let markers = ''

  return {
    put(batch) {
      if (batch.length !== 1) throw new TypeError('A streamer takes one prompt, not a batch.')
      if (next === 'nothing') throw new TypeError('This streamer has ended. Create another.')
      for (const id of next === 'token' ? batch.flat() : []) {
        const text = decoder.decode(bytesOf(vocabulary, Number(id)), { stream: true })
        markers += vocabulary.markers.get(Number(id)) ?? ''
        if (!text) continue
        stream.write(markers + text)
        markers = ''
      }
      next = 'token'
    },
    end() {
      // A character that was cut short is dropped: a string never shows half of one.
      next = 'nothing'
      stream.end()
    },
  } as Streamer
}
