/** How long a producer may be silent, or a store away, before readers are told. In milliseconds. */
export const LEASE = 10_000

/** Clients queue commands while Redis is away, so a call that takes this long has failed. */
const LONGEST_CALL = 4_000

export const sleep = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds))

/** The result of a `call` to the store, which rejects if that does not come in time. */
export function inTime<Result>(call: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error(`The store did not answer in ${LONGEST_CALL} ms.`))
    const timer = setTimeout(giveUp, LONGEST_CALL)
    Promise.resolve(call)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer))
  })
}
