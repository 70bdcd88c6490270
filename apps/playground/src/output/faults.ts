import { createStream } from 'fieldstream'
import type { Recording } from '../playback/recording.ts'

/** The faults that can be switched on, in the order in which they are applied. */
export const FAULT_NAMES = ['wrong-type', 'broken-syntax', 'fence', 'cut-off', 'provider'] as const

export type FaultName = (typeof FAULT_NAMES)[number]

/** A whole string with the colon that makes it a key, a number, a boolean or a closer. */
const TOKEN = /"(?:[^"\\]|\\.)*"(\s*:)?|(?<=[:,[]\s*)(?:-?\d[\d.eE+-]*|true|false)|[}\]]/g

function parsed(text: string): string {
  const stream = createStream()
  stream.write(text)
  stream.end()
  return JSON.stringify(stream.value ?? null)
}

/** Turns the first number or boolean into a string, or else the first string into a number. */
function wrongType(text: string): string {
  const values = [...text.matchAll(TOKEN)].filter(
    ([token, colon]) => !colon && !/^[}\]]/.test(token),
  )
  const isString = ([token]: RegExpExecArray): number => Number(token[0] === '"')
  const before = parsed(text)
  for (const victim of values.sort((a, b) => isString(a) - isString(b)).slice(0, 20)) {
    const impostor = isString(victim) ? '404' : '"several"'
    const changed =
      text.slice(0, victim.index) + impostor + text.slice(victim.index + victim[0].length)
    // Otherwise it was in the prose around the JSON.
    const after = parsed(changed)
    if (after !== before && after[0] === before[0]) return changed
  }
  return text
}

function brokenSyntax(text: string): string {
  let keys = 0
  const mangled = text.replace(TOKEN, (token, colon: string | undefined) => {
    if (token === 'true') return 'True'
    if (token === 'false') return 'False'
    const key = colon && /^"([a-z]\w*)"/i.exec(token)?.[1]
    if (!key) return token
    return [`${key}${colon}`, `'${key}'${colon}`, token, token][keys++ % 4] as string
  })
  return mangled.replace(/(?<=[^\s,{[])(?=\s*[}\]]\s*$)/, ',')
}

function cut(text: string, share: number): string {
  return text.slice(0, Math.floor(text.length * share)).replace(/[\ud800-\udbff]$/, '')
}

/** Each fault's label, and what it does to a recording. */
export const FAULTS: Record<FaultName, { label: string; apply(it: Recording): Recording }> = {
  'wrong-type': { label: 'Wrong type', apply: (it) => ({ ...it, text: wrongType(it.text) }) },
  'broken-syntax': {
    label: 'Broken syntax',
    apply: (it) => ({ ...it, text: brokenSyntax(it.text) }),
  },
  fence: {
    label: 'Fence and prose',
    apply: (it) => ({
      ...it,
      text: `Sure! Here is the JSON:\n\n\`\`\`json\n${it.text}\n\`\`\`\n\nAnything else?`,
    }),
  },
  'cut-off': { label: 'Cut off', apply: ({ text }) => ({ text: cut(text, 0.6) }) },
  provider: {
    label: 'Provider error',
    apply: ({ text }) => ({
      text: cut(text, 0.5),
      ending: { code: 'provider', message: 'The provider failed: overloaded (a simulated fault).' },
    }),
  },
}

/** `recording` as a model on a bad day would send it. */
export function withFaults(recording: Recording, faults: readonly FaultName[]): Recording {
  const chosen = FAULT_NAMES.filter((name) => faults.includes(name))
  return chosen.reduce((result, name) => FAULTS[name].apply(result), recording)
}
