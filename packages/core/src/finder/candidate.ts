import { ARRAY, OBJECT } from '../json/kind.ts'
import type { Fault } from '../parser/fault.ts'
import type { Parser } from '../parser/parser.ts'
import { COLON, LINE, PROSE, ROOT, type Surroundings } from './surroundings.ts'

// How likely a candidate is to be part of the prose, from the least to the most.
const FIRM = 0
/** It has no quotes, as in `{Note: a guess}`. */
const BARE = 1
/** It is an example: the sentence goes on after it, or it has none of the schema's keys. */
const ASIDE = 2
/** It is code, or broken, or more like a citation than like JSON. */
const WEAK = 3
/** It is of a kind that the schema has no use for. */
const MISFIT = 4

/** A place where the answer may begin, what came of reading from it, and how far to trust it. */
export class Candidate {
  readonly parser: Parser
  readonly start: number
  /** What stood before it. */
  readonly lead: number
  fault: Fault | undefined
  #doubt = FIRM
  readonly #isAfterProse: boolean
  /** It began inside brackets that were taken for prose. */
  readonly #isEnclosed: boolean
  /** The first character of prose after it. */
  #follower = ''

  constructor(parser: Parser, start: number, around: Surroundings) {
    this.parser = parser
    this.start = start
    this.lead = around.lead
    this.#isAfterProse = around.hasProse
    this.#isEnclosed = around.unclosed > 0
    if (around.isInCode || (around.fence === '' && around.lead > LINE)) this.#doubt = WEAK
  }

  /** Nothing that comes later can be the answer. */
  get isFirm(): boolean {
    return this.#doubt === FIRM
  }

  /** Even a short flat list that stands apart is a better answer. */
  get isWeak(): boolean {
    return this.#doubt >= WEAK
  }

  /** Whether JSON that opens after `lead` replaces it. `isSure`: it opens with a quoted string. */
  yieldsTo(kind: number, lead: number, isSure: boolean): boolean {
    const doubt = this.#doubt
    if (doubt === MISFIT || (isSure && (doubt === WEAK || doubt === BARE))) return true
    const isBetterPlaced = lead <= LINE || (lead === COLON && kind === OBJECT && this.lead > COLON)
    return doubt >= ASIDE && isBetterPlaced
  }

  /** Takes note of the root, which has closed. */
  close(): void {
    const { root, hasString, hasBareValue } = this.parser
    const { lead } = this
    if (!root.fits) this.#raise(MISFIT)
    if (!hasString) {
      const isShaky = hasBareValue || root.kind === ARRAY
      if (lead > (isShaky ? LINE : COLON)) this.#raise(WEAK)
      if (hasBareValue) this.#raise(BARE)
    }
    if (this.#isAfterProse && root.shape?.disowns(root.raw)) this.#raise(WEAK)
    root.mayBeProse = !this.isFirm || lead > COLON
  }

  /** Takes note of a fault in it. */
  break(fault: Fault, isOpen: boolean): void {
    const { root, hasString } = this.parser
    this.fault = fault
    if (isOpen && !root.fits) this.#raise(MISFIT)
    if (isOpen && (this.lead > LINE || !hasString)) this.#raise(WEAK)
  }

  /**
   * Takes note of a character of prose after the root. Returns whether it is a closer that shows
   * the root to be only a part of the JSON.
   */
  isDisprovedBy(char: string, around: Surroundings): boolean {
    const { root, hasString, hasGuessed } = this.parser
    const isCloser = char === '}' || char === ']'
    if (around.lead === ROOT && !isCloser) {
      if (root.kind === ARRAY && !hasString) this.#raise(WEAK)
      if (this.lead >= PROSE && !/[.!。]/.test(char)) this.#raise(ASIDE)
    }
    this.#follower ||= char
    if (!isCloser || around.unclosed || around.isInString) return false
    // `[Answer: {…}]` is only a wrapper.
    const isWrapped = this.#follower === ']' && this.lead === COLON
    const follows = this.#isEnclosed && !isWrapped ? /[,"'}\]]/ : /[,"']/
    return hasGuessed || follows.test(this.#follower)
  }

  #raise(doubt: number): void {
    this.#doubt = Math.max(this.#doubt, doubt)
  }
}
