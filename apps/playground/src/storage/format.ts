import type { z } from 'zod'

/** Stored data that was read, or the reason that it could not be. */
export type Reading<T> =
  | { readonly data: T; readonly trouble?: undefined }
  | { readonly data?: undefined; readonly trouble: string }

/** JSON that carries its format's version. */
export interface Format<T> {
  write(data: T): string
  read(text: string): Reading<T>
}

/**
 * Defines a stored format. `name` begins a sentence, as in "Your saved work". `readers` has a schema
 * for each version from the first, and each gives today's data.
 */
export function defineFormat<T>(name: string, readers: readonly z.ZodType<T>[]): Format<T> {
  const version = readers.length
  const damaged = { trouble: `${name} is damaged and cannot be read.` }
  return {
    write: (data) => JSON.stringify({ version, ...data }),
    read(text) {
      let stored: { version?: unknown }
      try {
        stored = Object(JSON.parse(text))
      } catch {
        return damaged
      }
      if (typeof stored.version !== 'number') return damaged
      if (stored.version > version) {
        const versions = `format ${stored.version}; this one reads ${version}`
        return { trouble: `${name} comes from a newer playground (${versions}).` }
      }
      const result = readers[stored.version - 1]?.safeParse(stored)
      return result?.success ? { data: result.data } : damaged
    },
  }
}
