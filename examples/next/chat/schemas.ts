import { z } from 'zod'

/** Each tool's input. The server and the browser share these. */
export const tools = { weather: z.object({ city: z.string() }) }

/** What the weather tool returns. */
export const forecast = z.object({ celsius: z.number(), sky: z.string() })

/** The structured answer that ends a turn. */
export const schema = z.object({ warmest: z.string(), pack: z.array(z.string()) })

/** What the browser sends. */
export const input = z.object({ question: z.string().max(1000) })
