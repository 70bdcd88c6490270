import type { Rewriter } from 'fieldstream'
import type { JsonSchema } from './json-schema.ts'
import { Place } from './place.ts'
import { type SentSchema, WRAPPER_KEY } from './wrapper.ts'

/** No key or tag is longer. Past it text goes on as it is, where the stream's limits can see it. */
const LONGEST_HELD = 4096

interface Frame {
  readonly place: Place
  /** An item's index, a member's name, or nothing while a name is awaited. */
  key: string | number | undefined
  /** Whether a member has been passed on, so that the next needs its comma. */
  hasMembers: boolean
  /** Members that were `null` before the union's tag said what that means. */
  readonly unsure: string[]
  /** An outermost object is `'maybe'` the wrapper until its first member says. */
  wrapper: 'maybe' | 'yes' | 'no'
}

function parseScalar(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}

/**
 * Undoes `convertSchema` in a reply's text as it arrives: it takes the wrapper off the root, and
 * drops each member whose `null` stands for absent. Only a member's name is held back, until its
 * value begins. Whatever is not JSON passes unchanged, for the parser to repair or report.
 */
export class Restorer implements Rewriter {
  readonly #root: JsonSchema
  readonly #sent: SentSchema
  #frames: Frame[] = []
  #output = ''
  /** Text from a member's comma to its value, while the member may yet be dropped. */
  #held: string | undefined
  /** The string, number or word being read. */
  #token = ''
  #inString = false
  #escaped = false

  constructor(root: JsonSchema, sent: SentSchema) {
    this.#root = root
    this.#sent = sent
  }

  write(text: string): string {
    if (!this.#sent.wrapped && !this.#sent.nullForAbsent) return text
    for (const char of text) {
      const frame = this.#frames.at(-1)
      if (frame && this.#inString) this.#readString(frame, char)
      else if (frame) this.#readStructure(frame, char)
      else if (char === '{' || char === '[') this.#open([this.#root], char)
      else this.#output += char
    }
    const output = this.#output
    this.#output = ''
    return output
  }

  flush(): string {
    const held = this.#held ?? ''
    this.#frames = []
    this.#held = undefined
    this.#token = ''
    this.#inString = this.#escaped = false
    return held
  }

  #readString(frame: Frame, char: string): void {
    this.#emit(frame, char)
    if (this.#token.length < LONGEST_HELD) this.#token += char
    this.#inString = this.#escaped || char !== '"'
    this.#escaped = !this.#escaped && char === '\\'
    if (!this.#inString) this.#endToken(frame)
  }

  #readStructure(frame: Frame, char: string): void {
    if (!/[\s"{}[\],:]/.test(char)) {
      if (this.#token.length < LONGEST_HELD) this.#token += char
      this.#emit(frame, char)
      return
    }
    if (this.#token) this.#endToken(frame)
    if (char === '}' || char === ']') this.#close(frame, char)
    else if (char === '{' || char === '[') {
      this.#beginValue(frame)
      this.#open(this.#schemasIn(frame), char)
    } else {
      if (char === ',') this.#next(frame)
      if (char === '"') {
        if (frame.key !== undefined) this.#beginValue(frame)
        this.#inString = true
        this.#token = char
      }
      this.#emit(frame, char)
    }
  }

  #schemasIn({ wrapper, place, key }: Frame): JsonSchema[] {
    return wrapper === 'yes' ? [this.#root] : key === undefined ? [] : place.schemasAt(key)
  }

  #open(schemas: JsonSchema[], char: '{' | '['): void {
    const isObject = char === '{'
    const mayWrap = isObject && this.#sent.wrapped && this.#frames.length === 0
    this.#frames.push({
      place: new Place(this.#root, schemas, isObject ? 'object' : 'array'),
      key: isObject ? undefined : 0,
      hasMembers: false,
      unsure: [],
      wrapper: mayWrap ? 'maybe' : 'no',
    })
    if (!mayWrap) this.#output += char
    if (isObject) this.#held = mayWrap ? char : ''
  }

  #close(frame: Frame, char: string): void {
    this.#frames.pop()
    frame.place.sawEnd()
    for (const key of frame.unsure) {
      if (frame.place.nullAt(key) === 'absent') continue
      this.#output += `${frame.hasMembers ? ',' : ''}${JSON.stringify(key)}:null`
      frame.hasMembers = true
    }
    this.#release(frame)
    if (frame.wrapper !== 'yes') this.#output += char
  }

  #next(frame: Frame): void {
    if (typeof frame.key === 'number') frame.key++
    else {
      this.#release(frame)
      frame.key = undefined
      this.#held = ''
    }
  }

  #endToken(frame: Frame): void {
    const { key, place } = frame
    const token = this.#token
    this.#token = ''
    if (key === undefined) {
      frame.key = `${parseScalar(token)}`
      place.sawKey(frame.key)
    } else if (typeof key === 'string') {
      const mayDrop = token === 'null' && this.#sent.nullForAbsent && this.#held !== undefined
      const meaning = mayDrop && frame.wrapper === 'no' ? place.nullAt(key) : 'null'
      if (meaning === 'unsure') frame.unsure.push(key)
      if (meaning !== 'null') this.#held = undefined
      // A wrapped number is let out only here, once it is known not to have been cut short.
      else if (this.#held !== undefined) this.#beginValue(frame, token)
      if (place.isAmbiguous && token !== 'null') place.sawValue(key, parseScalar(token))
    }
  }

  /** The member stays. `word` is its value, if that was held too. */
  #beginValue(frame: Frame, word = ''): void {
    if (frame.wrapper === 'maybe' && frame.key === WRAPPER_KEY) {
      frame.wrapper = 'yes'
      this.#held = word
    }
    this.#release(frame)
    frame.hasMembers = true
  }

  #release(frame: Frame): void {
    const held = this.#held ?? ''
    this.#output += frame.hasMembers ? held : held.replace(/^,/, '')
    this.#held = undefined
    if (frame.wrapper === 'maybe') frame.wrapper = 'no'
  }

  #emit(frame: Frame, char: string): void {
    if (this.#held === undefined) this.#output += char
    else {
      this.#held += char
      if (this.#held.length > LONGEST_HELD) this.#release(frame)
    }
  }
}
