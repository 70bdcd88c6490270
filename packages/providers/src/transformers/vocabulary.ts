import { StreamError } from 'fieldstream'
import { checkTokenizer, type Tokenizer } from './model.ts'

/** A tokenizer's tokens. The grammar and the streamer share it, so both read the same text. */
export interface Vocabulary {
  /** How tokens spell bytes: as GPT-2 does, or as SentencePiece does. */
  readonly type: 'byte_level' | 'byte_fallback'
  /** By id. Special tokens are blank, so that no string can hold them. */
  readonly tokens: string[]
  /** The tokens that may end a reply. Models differ in which they use, so any of them will do. */
  readonly special: ReadonlySet<number>
  /** The text of the special tokens that set reasoning apart from the answer. */
  readonly markers: ReadonlyMap<number, string>
}

const REASONING_MARKER = /think|thought|reason|channel/i

/** In gpt-oss these frame each channel's message. Other models end a reply with the same names. */
const CHANNEL_FRAME = /^<\|(start|end|message|constrain)\|>$/

const vocabularies = new WeakMap<Tokenizer, Vocabulary>()

/** The vocabulary of `tokenizer`, which is read once. */
export function vocabularyOf(tokenizer: Tokenizer): Vocabulary {
  checkTokenizer(tokenizer)
  const vocabulary = vocabularies.get(tokenizer) ?? readVocabulary(tokenizer)
  vocabularies.set(tokenizer, vocabulary)
  return vocabulary
}

function readVocabulary(tokenizer: Tokenizer): Vocabulary {
  const ids = tokenizer.get_vocab()
  const special = new Set(tokenizer.all_special_ids)
  if (tokenizer.eos_token_id !== undefined) special.add(tokenizer.eos_token_id)

  const tokens: string[] = []
  const markers = new Map<number, string>()
  const hasChannels = ids.has('<|channel|>')
  for (const [token, id] of ids) {
    tokens[id] = special.has(id) ? '' : token
    if (!special.has(id)) continue
    const isMarker = REASONING_MARKER.test(token) || (hasChannels && CHANNEL_FRAME.test(token))
    if (isMarker) markers.set(id, token)
  }

  // SentencePiece vocabularies can have this letter too, but as itself.
  const lineFeed = ids.get('Ċ')
  const isByteLevel = lineFeed !== undefined && tokenizer.decode([lineFeed]) === '\n'
  if (!isByteLevel && !ids.has('▁')) {
    const message = 'The tokenizer is neither byte-level BPE nor SentencePiece. Use another model.'
    throw new StreamError('provider', message)
  }
  return {
    type: isByteLevel ? 'byte_level' : 'byte_fallback',
    tokens: Array.from(tokens, (token) => token ?? ''),
    special,
    markers,
  }
}

/** GPT-2 spells a printable byte as itself, and the others, in order, from U+0100 on. */
function byteLevelAlphabet(): Map<string, number> {
  const alphabet = new Map<string, number>()
  for (let byte = 0, next = 0x100; byte < 256; byte++) {
    const isPrintable = /[!-~¡-¬®-ÿ]/.test(String.fromCharCode(byte))
    alphabet.set(String.fromCharCode(isPrintable ? byte : next++), byte)
  }
  return alphabet
}

const ALPHABET = byteLevelAlphabet()
const encoder = new TextEncoder()

/** The UTF-8 that a token stands for. It may begin or end inside a character. */
export function bytesOf({ type, tokens }: Vocabulary, id: number): Uint8Array {
  const token = tokens[id] ?? ''
  if (type === 'byte_level') {
    const bytes = Array.from(token, (letter) => ALPHABET.get(letter))
    // Tokens that were added after training are plain text.
    return bytes.every((byte) => byte !== undefined)
      ? Uint8Array.from(bytes)
      : encoder.encode(token)
  }
  const hex = /^<(0x[\dA-F]{2})>$/.exec(token)?.[1]
  return hex ? Uint8Array.of(Number(hex)) : encoder.encode(token.replaceAll('▁', ' '))
}
