import { z } from 'zod'

export const tools = { weather: z.object({ city: z.string() }) }
export const schema = z.object({ warmest: z.string(), pack: z.array(z.string()) })
