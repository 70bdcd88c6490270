// The kinds of JSON value, as bits, so that a shape can allow several.
export const OBJECT = 1
export const ARRAY = 2
export const STRING = 4
export const NUMBER = 8
export const BOOLEAN = 16
export const NULL = 32
export const CONTAINER = 3
export const ANY = 63

/** JSON Schema's name for each kind, in the order of the bits. */
const KIND_NAMES = ['object', 'array', 'string', 'number', 'boolean', 'null']

/** The bit for one of JSON Schema's type names. */
export function kindNamed(name: string): number {
  return (1 << KIND_NAMES.indexOf(name === 'integer' ? 'number' : name)) & ANY
}

/** The bit for a value, or 0 if JSON has no such value. */
export function kindOf(value: unknown): number {
  return Array.isArray(value) ? ARRAY : kindNamed(value === null ? 'null' : typeof value)
}

/** JSON Schema's names for the kinds in a set of bits. */
export function namesOf(kinds: number): string[] {
  return KIND_NAMES.filter((name) => kinds & kindNamed(name))
}
