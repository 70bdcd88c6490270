/** What is wrong with a schema's source, and where. */
export interface Problem {
  readonly message: string
  /** Counted from 1. */
  readonly line: number
}

/** The problem `message`, on the line of `source` that holds `offset`. */
export function problemAt(source: string, offset: number, message: string): Problem {
  return { message, line: source.slice(0, Math.max(0, offset)).split('\n').length }
}
