import { z } from 'zod'
import { FAULT_NAMES } from '../output/faults.ts'
import { pace } from '../playback/pace.ts'
import { defineFormat } from './format.ts'

/** All that a person sets up in the playground, and all that a link holds. */
export const sharedWork = z.object({
  /** zod code or JSON Schema. */
  schema: z.string(),
  /** A model's text, or a captured stream. */
  output: z.string(),
  /** Which part of a captured stream is played. */
  part: z.int().min(0),
  faults: z.array(z.enum(FAULT_NAMES)),
  isReversed: z.boolean(),
  pace,
})

const work = sharedWork.extend({
  /** Why the schema may not run until the person says so. */
  hold: z.enum(['link', 'hang']).optional(),
})

/** What is on the page. */
export type Work = z.infer<typeof work>

/** How work is kept in local storage. */
export const savedWork = defineFormat('Your saved work', 1, work)
