import type { StreamError } from '../errors/stream-error.ts'
import { CONTAINER, STRING } from '../json/kind.ts'
import {
  endingOf,
  isWholeText,
  noJsonError,
  syntaxError,
  truncatedError,
} from '../parser/ending.ts'
import type { Ending, Reader, Reading } from '../parser/reader.ts'
import { Finder } from './finder.ts'
import { retracts } from './introduction.ts'
import { IN_PROSE } from './lead.ts'

/** Up to three words, with any emphasis around them and a full stop after. More is a sentence. */
const BARE_WORD = /^[*`']*((?:[^\s*`]+ ){0,2}[^\s*`]*[^\s*`'.])[*`'.]*$/
const LONGEST_BARE_WORD = 80

/** Reads whatever a model writes: it finds the answer amid other text, and mends it. */
export class MendingReader implements Reader {
  readonly finder: Finder
  /** All of the prose was a bare word, and was taken for the answer. */
  hasBareWord = false
  readonly #reading: Reading

  constructor(reading: Reading) {
    this.#reading = reading
    this.finder = new Finder(reading)
  }

  get hasJson(): boolean {
    const { candidate } = this.finder
    return !!candidate?.fits && !candidate.isWeak
  }

  get hasRunAway(): boolean {
    return this.finder.hasRunAway
  }

  write(chunk: string): void {
    this.finder.write(chunk)
  }

  end(reason: StreamError | undefined): Ending {
    const isWhole = isWholeText(reason)
    this.finder.end(isWhole)
    if (isWhole) this.#readBareWord()
    return endingOf(this.#failure(), reason, this.#harmlessReasons())
  }

  /** Under `coerce`, hands over a reply such as `positive` or `True`, for the schema to read. */
  #readBareWord(): void {
    const { candidate, around, wanted } = this.finder
    const { text, builder, repairs } = this.#reading
    const { proseStart: start, proseEnd: end } = around
    if (candidate || start === undefined || around.isReasoning || !wanted.takesWord) return
    const word =
      end - start < LONGEST_BARE_WORD && BARE_WORD.exec(text.value.slice(start, end))?.[1]
    if (!word) return
    repairs.dropFrom(start)
    builder.begin('', start, start)
    builder.set(word)
    builder.close(end)
    if (!repairs.coercions.length) repairs.addCoercion(start, [])
    this.hasBareWord = true
  }

  /** Why the text holds no answer, if it does not. */
  #failure(): StreamError | undefined {
    const { text, tree } = this.#reading
    const { candidate, around } = this.finder
    if (!candidate) {
      if (around.isReasoning) return truncatedError(text.length, [], 'its reasoning')
      return this.hasBareWord ? undefined : noJsonError(text.value)
    }
    const { parser, fault } = candidate
    if (parser.isDone && !fault) return
    const cause = parser.missingColon ?? fault
    if (cause && !cause.isCutOff) return syntaxError(cause, text.value, tree.path)
    return truncatedError(text.length, tree.path)
  }

  /** Nothing is lost after a closed root, unless it may be an example or, like `12`, have gone on. */
  #harmlessReasons(): string[] {
    const { candidate, around } = this.finder
    if (!candidate) return []
    const { parser, fits, isFirm, lead, introduction } = candidate
    const isClosed = parser.rootKind & (CONTAINER | STRING) && !parser.options.isBareList
    const isMeant = fits && (isFirm || lead < IN_PROSE) && introduction !== 'draft'
    if (!isClosed || !isMeant || parser.hasGuessed || retracts(around.said)) return []
    return around.hasProse ? ['network'] : ['network', 'truncated']
  }
}
