import { parseStream, type Stream, toResponse } from 'fieldstream'
import type { z } from 'zod'
import { paced } from '../playback/pace.ts'
import { relayEvent } from '../playback/recording.ts'
import type { answer } from './answer-schema.ts'

type Answer = z.input<typeof answer>

interface ChatRequest {
  messages: { content: string }[]
  isRetry?: boolean | undefined
}

const FAILING = 'Fail halfway through'

const ANSWERS = new Map<string, Answer>([
  [
    'Plan a weekend in Lisbon',
    {
      text: 'Two days are enough for the old town and the river, if you let the trams do the climbing.',
      cards: [
        {
          title: 'Saturday morning',
          body: 'Walk down through Alfama from the castle, before the queues.',
        },
        {
          title: 'Saturday evening',
          body: 'Watch the sun set from Graça, then find a small fado house.',
        },
        {
          title: 'Sunday',
          body: 'Take the tram to Belém for the monastery and a warm custard tart.',
        },
      ],
      tables: [
        {
          columns: ['Stay in', 'Good for', 'Mind'],
          rows: [
            ['Baixa', 'Flat streets and trains', 'The crowds'],
            ['Alfama', 'Views and music', 'The steps'],
          ],
        },
      ],
    },
  ],
  [
    'Compare ways to brew coffee',
    {
      text: 'The grind follows the time: the longer the water stays, the coarser the coffee should be.',
      cards: [],
      tables: [
        {
          columns: ['Method', 'Grind', 'Time', 'Cup'],
          rows: [
            ['Espresso', 'Fine', '30 seconds', 'Dense and sweet'],
            ['Pour-over', 'Medium', '3 minutes', 'Clear and bright'],
            ['French press', 'Coarse', '4 minutes', 'Heavy and round'],
            ['Cold brew', 'Very coarse', '14 hours', 'Soft and mild'],
          ],
        },
      ],
    },
  ],
  [
    FAILING,
    {
      text: 'The first try at this answer fails in the middle, as a busy provider’s would. Retry gets all of it.',
      cards: [
        {
          title: 'What arrived stays',
          body: 'A field that was cut short keeps its text, and is marked as interrupted.',
        },
        {
          title: 'The error has a code',
          body: 'Your UI can tell an overloaded provider from a refusal or a token limit.',
        },
      ],
      tables: [],
    },
  ],
])

const NO_ANSWER: Answer = {
  text: 'No model is connected, so there is no answer to that. The suggested questions have canned ones.',
  cards: [],
  tables: [],
}

/** The questions that have a canned answer. The last one's fails unless it is a retry. */
export const CANNED_QUESTIONS = [...ANSWERS.keys()]

async function* eventsFor({ messages, isRetry }: ChatRequest): AsyncGenerator<object> {
  const question = messages.at(-1)?.content ?? ''
  const json = JSON.stringify(ANSWERS.get(question) ?? NO_ANSWER)
  const fails = question === FAILING && !isRetry
  const sent = fails ? json.slice(0, json.length / 2) : json
  yield relayEvent.start()
  for await (const text of paced(sent, { chunk: 'token', speed: 45 })) yield relayEvent.text(text)
  const message = 'The provider failed: overloaded (a simulated fault).'
  yield relayEvent.end(fails ? { code: 'provider', message } : undefined)
}

/** Plays the canned answer to the last message, at a model's pace. */
export function cannedAnswer(request: ChatRequest): Stream {
  return parseStream(eventsFor(request))
}

/** Answers as `/api/chat` does with no key, for the static build, which has no server. */
export async function cannedFetch(_url: string, { body }: RequestInit): Promise<Response> {
  return toResponse(cannedAnswer(JSON.parse(`${body}`)), { exposeErrors: true })
}
