// A scripted model and made-up weather, so that the example needs no key.
import { setTimeout } from 'node:timers/promises'

const FORECASTS = new Map([
  ['Lisbon', { celsius: 21, sky: 'clear' }],
  ['Oslo', { celsius: 4, sky: 'sleet' }],
  ['Nairobi', { celsius: 26, sky: 'showers' }],
  ['Osaka', { celsius: 15, sky: 'cloudy' }],
])

interface Forecast {
  city: string
  celsius: number
  sky: string
}

/** What the model is told of a call that it made. */
export type Result = Forecast | Error

export async function getWeather({ city }: { city: string }): Promise<Forecast> {
  await setTimeout(400)
  const forecast = FORECASTS.get(city)
  if (!forecast) throw new Error(`There is no forecast for ${city}.`)
  return { city, ...forecast }
}

const chunk = (delta: object, finish_reason: string | null = null) => ({
  object: 'chat.completion.chunk',
  choices: [{ index: 0, delta, finish_reason }],
})

async function* write(text: string, toDelta: (token: string) => object) {
  for (let at = 0; at < text.length; at += 4) {
    await setTimeout(30)
    yield chunk(toDelta(text.slice(at, at + 4)))
  }
}

const think = (text: string) => write(text, (reasoning_content) => ({ reasoning_content }))
const say = (text: string) => write(text, (content) => ({ content }))

async function* lookUp(question: string) {
  const known = [...FORECASTS.keys()]
  const named = known.filter((city) => question.toLowerCase().includes(city.toLowerCase()))
  const cities = named.length ? named : known
  yield* think('The forecasts do not depend on each other, so I can ask for them together.')
  yield* say(`I will look up **${cities.join('** and **')}**.`)
  for (const [index, city] of cities.entries()) {
    yield chunk({ tool_calls: [{ index, id: `call_${index}`, function: { name: 'weather' } }] })
    yield* write(JSON.stringify({ city }), (token) => ({
      tool_calls: [{ index, function: { arguments: token } }],
    }))
  }
  yield chunk({}, 'tool_calls')
}

async function* conclude(results: Result[]) {
  const forecasts = results.filter((result) => 'celsius' in result)
  const { city, celsius } = forecasts.reduce((a, b) => (b.celsius > a.celsius ? b : a))
  const pack = celsius > 18 ? ['A sun hat', 'Light shoes'] : ['A warm coat', 'Boots']
  yield* say(JSON.stringify({ warmest: city, pack: [...pack, 'A book for the journey'] }))
  yield chunk({}, 'stop')
}

/** One step, in the chunks that OpenAI's SDK yields for a streamed chat completion. */
export function callModel(question: string, results: Result[]): AsyncIterable<object> {
  return results.length ? conclude(results) : lookUp(question)
}
