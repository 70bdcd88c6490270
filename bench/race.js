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
 * falls on all alike. Resolves to `{ [name]: median milliseconds for each document }`.
 */
export async function race(contenders, documents, { quick }) {
  const rounds = quick ? 7 : 31
  const entries = documents.flatMap((document) =>
    Object.entries(contenders).map(([name, run]) => ({ name, run, document, samples: [] })),
  )
  for (const entry of entries) entry.isSlow = (await sample(entry, WARM_UP_MS)) > WARM_UP_MS
  for (let round = 0; round < rounds; round++) {
    for (const entry of round % 2 ? entries.toReversed() : entries) {
      // A long run averages its own noise, and would make the race last many minutes.
      if (!entry.isSlow || round % 4 === 3) entry.samples.push(await sample(entry, SAMPLE_MS))
    }
  }
  const medians = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]))
  for (const { name, samples } of entries) medians[name].push(median(samples))
  return medians
}
