import { createStream, type Rewriter } from 'fieldstream'
import type { JsonSchema } from './json-schema.ts'
import { Lexer, type Role } from './lexer.ts'
import { Place } from './place.ts'
import { allows } from './plain-form.ts'
import { Reasoning } from './reasoning.ts'
import { type SentSchema, WRAPPER_KEY } from './wrapper.ts'

/** No key or tag is longer. Past it text goes on as it is, where the stream's limits can see it. */
const LONGEST_HELD = 4096

const NULL = /^(null|none)$/i
const SCALAR = /^([\d.e+-]+|true|false|null|none)$/i
/** `"["`, `:-[` and `CDATA[` open no list. */
const BEFORE_STRAY_BRACKET = /(["'-]|CDATA)$/

interface Frame {
  readonly place: Place
  /** An item's index, a member's name, or nothing while a name is awaited. */
  key: string | number | undefined
  /** Whether the member has a whole value, so that a quote begins the next. */
  hasValue: boolean
  /** What became of the members so far. If all were dropped, the next loses its comma. */
  members: 'none' | 'dropped' | 'kept'
  /** Members that were `null` before the union's tag said what that means. */
  readonly unsure: string[]
  /** An outermost object is `'maybe'` the wrapper until its first member says. */
  wrapper: 'maybe' | 'yes' | 'no'
}

/** What a string, number or word stands for, whatever its quotes. */
function valueOfToken(token: string): unknown {
  try {
    return JSON.parse(token)
  } catch {
    return token.replace(/^["'“‘](.*).$/s, '$1')
  }
}

/** The scalar in a wrapper that needs repair, as JSON. The parser repairs none that stands alone. */
function repairScalar(wrapper: string): string {
  const stream = createStream()
  stream.write(wrapper)
  stream.end()
  return (!stream.error && JSON.stringify(stream.field(WRAPPER_KEY).value)) || wrapper
}

/**
 * Undoes `convertSchema` in a reply's text as it arrives: it takes the wrapper off the root, and
 * drops each member whose `null` stands for absent. Only a member's name is held back, until its
 * value begins. Prose and reasoning pass unchanged, and so do faults, for the parser to repair.
 */
export class Restorer implements Rewriter {
  readonly #root: JsonSchema
  readonly #sent: SentSchema
  #reasoning = new Reasoning()
  #lexer = new Lexer()
  #frames: Frame[] = []
  #output = ''
  /** Text from a member's comma to its value, while the member may yet be dropped. */
  #held: string | undefined
  /** The string, number or word being read. */
  #token = ''
  /** No key has had its colon yet, so the open brackets may be prose. */
  #inDoubt = false
  /** The text on the line before the outermost bracket. */
  #lead = ''

  constructor(root: JsonSchema, sent: SentSchema) {
    this.#root = root
    this.#sent = sent
  }

  write(text: string): string {
    if (!this.#sent.wrapped && !this.#sent.nullForAbsent) return text
    for (const char of text) this.#read(char)
    return this.#takeOutput()
  }

  flush(): string {
    this.#leave()
    this.#reasoning = new Reasoning()
    return this.#takeOutput()
  }

  #takeOutput(): string {
    const output = this.#output
    this.#output = ''
    return output
  }

  #read(char: string): void {
    const frame = this.#frames.at(-1)
    const role = frame && this.#lexer.read(char, frame.key !== undefined)
    if (frame && role && !this.#isProse(frame, role, char)) this.#readJson(frame, role, char)
    else this.#readProse(char)
    if (this.#reasoning.read(char, role === 'string')) this.#leave()
  }

  /** Whether `char` shows that the open brackets began no JSON. */
  #isProse({ key }: Frame, role: Role, char: string): boolean {
    if (!this.#inDoubt) return false
    const token = this.#token
    const isList = typeof key === 'number'
    if (role === 'string') {
      // The string that `"{"` seems to open runs into the answer.
      return char === '\n' || (char === '{' && !isList && /["']$/.test(this.#lead))
    }
    if (isList) return role !== 'word' && /^[^"'“‘]/.test(token) && !SCALAR.test(token)
    if (role === 'mark') return char !== (token || key !== undefined ? ':' : '}')
    return role !== 'gap' && (key !== undefined || (role === 'quote' && !!token))
  }

  #readProse(char: string): void {
    if (this.#frames.length > 0) this.#leave()
    const { isOpen, recent } = this.#reasoning
    const opens = char === '{' || (char === '[' && !BEFORE_STRAY_BRACKET.test(recent))
    if (isOpen || !opens) this.#output += char
    else {
      this.#lexer = new Lexer()
      this.#inDoubt = true
      this.#lead = recent.slice(recent.lastIndexOf('\n') + 1)
      this.#open([this.#root], char)
    }
  }

  /** Gives up the open brackets, and lets out what they held back. */
  #leave(): void {
    this.#output += this.#held ?? ''
    this.#frames = []
    this.#held = undefined
    this.#token = ''
  }

  #readJson(frame: Frame, role: Role, char: string): void {
    // A string may go on after what seemed its last quote, so only what follows can end it.
    const endsToken = role === 'gap' ? !/^["'“‘]/.test(this.#token) : /mark|quote/.test(role)
    if (this.#token && endsToken) this.#endToken(frame)

    if (role === 'mark') this.#readMark(frame, char)
    else {
      if (role === 'quote') this.#beginString(frame, char)
      if (role !== 'gap' && this.#token.length < LONGEST_HELD) this.#token += char
      this.#emit(frame, char)
    }
  }

  #readMark(frame: Frame, char: string): void {
    if (char === '}' || char === ']') this.#close(frame, char)
    else if (char === '{' || char === '[') {
      this.#beginValue(frame)
      frame.hasValue = true
      this.#open(this.#schemasIn(frame), char)
    } else {
      if (char === ',') this.#next(frame)
      else this.#inDoubt = false
      this.#emit(frame, char)
    }
  }

  #beginString(frame: Frame, quote: string): void {
    if (frame.hasValue) this.#next(frame)
    const needsRepair = quote !== '"' && this.#isWrapping(frame)
    if (frame.key !== undefined && !needsRepair) this.#beginValue(frame)
  }

  /** Whether the wrapper's value is next, or is being held back. */
  #isWrapping({ wrapper, key }: Frame): boolean {
    return wrapper === 'maybe' && key === WRAPPER_KEY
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
      hasValue: false,
      members: 'none',
      unsure: [],
      wrapper: mayWrap ? 'maybe' : 'no',
    })
    if (!mayWrap) this.#output += char
    if (isObject) this.#held = mayWrap ? char : ''
  }

  #close(frame: Frame, char: string): void {
    this.#frames.pop()
    if (this.#isWrapping(frame)) {
      this.#held = repairScalar(this.#held + char)
      this.#leave()
      return
    }
    frame.place.sawEnd()
    for (const key of frame.unsure) {
      if (frame.place.nullAt(key) === 'absent') continue
      this.#output += `${frame.members === 'kept' ? ',' : ''}${JSON.stringify(key)}:null`
      frame.members = 'kept'
    }
    this.#release(frame)
    if (frame.wrapper !== 'yes') this.#output += char
  }

  #next(frame: Frame): void {
    frame.hasValue = false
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
    frame.hasValue = key !== undefined
    if (key === undefined) {
      frame.key = `${valueOfToken(token)}`
      place.sawKey(frame.key)
    } else if (typeof key === 'string') {
      const isNull = NULL.test(token)
      const isHeld = this.#held !== undefined
      const mayDrop = isNull && isHeld && this.#sent.nullForAbsent && frame.wrapper === 'no'
      const meaning = mayDrop ? place.nullAt(key) : 'null'
      const needsRepair = this.#isWrapping(frame) && typeof valueOfToken(token) === 'string'
      if (meaning === 'unsure') frame.unsure.push(key)
      if (meaning !== 'null') {
        this.#held = undefined
        if (frame.members === 'none') frame.members = 'dropped'
      }
      // A wrapped number is let out only here, once it is known not to have been cut short.
      else if (isHeld && !needsRepair) this.#beginValue(frame, token)
      if (place.isAmbiguous && !isNull) place.sawValue(key, valueOfToken(token))
    }
  }

  /** The member stays. `word` is its value, if that was held too. */
  #beginValue(frame: Frame, word = ''): void {
    if (this.#isWrapping(frame)) {
      frame.wrapper = 'yes'
      // In a sentence, a bare list of numbers would pass for a citation.
      const { items } = this.#root
      const isLost = !!this.#lead.trim() && items && allows(this.#root, Object(items), 1)
      this.#held = isLost ? `\n${word}` : word
    }
    this.#release(frame)
  }

  #release(frame: Frame): void {
    const held = this.#held
    this.#held = undefined
    if (frame.wrapper === 'maybe') frame.wrapper = 'no'
    if (held === undefined) return
    this.#output += frame.members === 'dropped' ? held.replace(/^,/, '') : held
    frame.members = 'kept'
  }

  #emit(frame: Frame, char: string): void {
    if (this.#held === undefined) this.#output += char
    else {
      this.#held += char
      if (this.#held.length > LONGEST_HELD) this.#release(frame)
    }
  }
}
