// Wraps the example's stand-in, so that the test hears of each step and can hold the tool back.
import * as script from './script'

export type { Result } from './script'

const tell = (path: string, body: string) =>
  fetch(`${process.env.TEST_URL}${path}`, { method: 'POST', body })

export async function getWeather(input: { city: string }): ReturnType<typeof script.getWeather> {
  await tell('tool', input.city)
  return script.getWeather(input)
}

export async function* callModel(question: string, results: script.Result[]) {
  await tell('step', question)
  yield* script.callModel(question, results)
}
