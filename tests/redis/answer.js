/** Milliseconds between tokens: 50 a second. */
export const PACE = 20
export const TOKEN_LENGTH = 4

/** The text of an answer of `tokens` tokens, in which no token can stand for its neighbour. */
export function answerOf(tokens) {
  const word = (_, index) => (index % 9 ? `${index % 1000} `.padStart(TOKEN_LENGTH, '0') : 'é😀 ')
  return `["a ${Array.from({ length: tokens - 2 }, word).join('')} z"]`
}

/** Milliseconds, on a clock that all processes share. */
export const now = () => performance.timeOrigin + performance.now()
