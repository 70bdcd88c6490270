import { createTurn, type Turn } from 'fieldstream'
import { schema, tools } from './schemas'
import { callModel, getWeather, type Result } from './stand-in'

const MOST_STEPS = 5

/** Starts a turn and returns it at once. Its tool loop runs on until the model calls no tool. */
export function answer(question: string): Turn<typeof tools, typeof schema> {
  const turn = createTurn({ tools, schema })

  async function loop(): Promise<void> {
    const results: Result[] = []
    for (let step = 0; step < MOST_STEPS; step++) {
      const parts = await turn.read(callModel(question, results))
      const calls = parts.filter((part) => part.type === 'tool')
      if (!calls.length) return
      const running = calls.map(async ({ id, input }) => {
        // Invalid input or a tool that throws fails that call alone, and the model is told.
        const result = await input
          .done()
          .then(getWeather)
          .catch((error: Error) => error)
        turn.output(id, result)
        return result
      })
      results.push(...(await Promise.all(running)))
    }
    throw new Error(`The model was still calling tools after ${MOST_STEPS} steps.`)
  }

  loop().then(() => turn.end(), turn.end)
  return turn
}
