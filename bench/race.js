const SAMPLE_MS = 20
const WARM_UP_MS = 150

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Milliseconds a run, over as many runs as fill `duration`. Each result is checked, untimed. */
async function sample({ name, run, document }, duration) {
  // Nobody pays for the young garbage of the contender before.
  globalThis.gc({ type: 'minor' })
  let spent = 0
  let runs = 0
  for (; spent < duration; runs++) {
    const start = performance.now()
    const value = await run(document)
    spent += performance.now() - start
    if (JSON.stringify(value) !== document.text) {
      throw new Error(`${name} gave the wrong value for ${document.shape}.`)
    }
  }
  return spent / runs
}

/**
 * Times each contender on each document, taking turns so that a change in the machine's speed
 * falls on all alike. Resolves to `{ [name]: milliseconds for each document, by round }`.
 */
export async function raceInRounds(contenders, documents, { quick }) {
  const rounds = quick ? 7 : 31
  const entries = documents.flatMap((document) =>
    Object.entries(contenders).map(([name, run]) => ({ name, run, document, samples: [] })),
  )
  for (const entry of entries) entry.isSlow = (await sample(entry, WARM_UP_MS)) > WARM_UP_MS
  for (let round = 0; round < rounds; round++) {
    for (const entry of round % 2 ? entries.toReversed() : entries) {
      // A long run averages its own noise, and would make the race last many minutes.
      if (!entry.isSlow || round % 4 === 3) entry.samples[round] = await sample(entry, SAMPLE_MS)
    }
  }
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]))
  for (const { name, samples } of entries) times[name].push(samples)
  return times
}

/** `{ [name]: median milliseconds for each document }`, of the rounds that each took part in. */
export function mediansOf(times) {
  const medians = (documents) => documents.map((rounds) => median(rounds.filter(Boolean)))
  return Object.fromEntries(Object.entries(times).map(([name, each]) => [name, medians(each)]))
}

/** `raceInRounds`, for its medians. */
export const race = async (...args) => mediansOf(await raceInRounds(...args))

/**
 * How many times faster `ours` was than `theirs`: the median of the rounds' own ratios. A shared
 * machine can halve its speed for seconds, and two medians may then come from different spells.
 */
export function leadOver(theirs, ours) {
  return median(theirs.flatMap((time, round) => (ours[round] ? time / ours[round] : [])))
}
