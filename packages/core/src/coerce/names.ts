import { ANY } from '../json/kind.ts'
import type { Shape } from '../schema/shape.ts'

/**
 * A name without its case, spaces, `_` and `-`. Those that can carry meaning stay: the ones between
 * digits, and a sign at either end, as in `1-2`, `-5` and `A-`.
 */
export function fold(name: string): string {
  return name
    .toLowerCase()
    .replace(/(\d[\s_-](?=\d)|^-|-$)|[\s_-]/g, (_, kept = '') => kept.replace(/[\s_]/, '-'))
}

/** The keys that the schema names for an object. `tags` are the members that narrow a union. */
export function keysOf(shape: Shape | undefined, tags = {}): string[] {
  return shape?.narrow(tags).flatMap(({ properties = {} }) => Object.keys(properties)) ?? []
}

/** The key that the member `name` stands for, or `undefined` if the schema has no use for it. */
export function keyFor(shape: Shape, name: string, tags = {}): string | undefined {
  const keys = keysOf(shape, tags)
  const isRecordKey = (shape.member(name, tags)?.kinds ?? ANY) !== ANY
  if (isRecordKey || keys.includes(name)) return name
  const [match, ...others] = keys.filter((key) => fold(key) === fold(name))
  return others.every((key) => key === match) ? match : undefined
}
