import { decodeNamedCharacterReference } from 'decode-named-character-reference'

const REFERENCE = /&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z][a-z\d]{1,31}));/gi

/** Decodes `&amp;`, `&#35;` and their like. In a browser, the table of names is the browser's. */
export function decodeEntities(text: string): string {
  return text.replace(REFERENCE, (reference, digits?: string, name = '') => {
    if (!digits) return decodeNamedCharacterReference(name) || reference
    const code = Number(`0${digits}`)
    const isCharacter = code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff)
    return isCharacter ? String.fromCodePoint(code) : '\uFFFD'
  })
}
