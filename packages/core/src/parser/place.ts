import { ARRAY } from '../json/kind.ts'

/** Where a string or word stands, which decides what may follow it. A value's is its container's kind. */
export type Place = number

export const ROOT = 0
export const ITEM = ARRAY
export const KEY = 3
/** A root that can only be a string. */
export const TEXT = 4
