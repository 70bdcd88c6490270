/** Where the text cannot be read. It is thrown, but is no `Error`: a stack trace is slow to make. */
export interface Fault {
  readonly problem: string
  readonly offset: number
  /** The JSON stopped here, rather than went wrong. */
  readonly isCutOff?: boolean
}

/** Leaves the parser with a `Fault`. */
export function fail(problem: string, offset: number, isCutOff?: boolean): never {
  throw { problem, offset, isCutOff } satisfies Fault
}

/** Tells a fault from a real error, such as a limit. */
export function isFault(thrown: unknown): thrown is Fault {
  return !!(thrown as Fault | undefined)?.problem
}
