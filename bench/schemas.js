import { z } from 'zod'

/** The schema of each shape of document. */
export const schemas = {
  prose: z.object({
    title: z.string(),
    sections: z.array(z.object({ heading: z.string(), body: z.string() })),
  }),
  table: z.object({
    title: z.string(),
    rows: z.array(
      z.object({
        id: z.int(),
        name: z.string(),
        city: z.string(),
        price: z.number().nonnegative(),
        inStock: z.boolean(),
        note: z.string(),
      }),
    ),
  }),
  code: z.object({ language: z.string(), code: z.string() }),
}
