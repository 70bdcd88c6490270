import type { Shape } from '../schema/shape.ts'
import { fold } from './names.ts'
import type { Sent } from './sent.ts'

const PLAIN_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d\d?)?$/i
/** Any decimal of this many digits comes back from a number as it went in. */
const SAFE_DIGITS = 15

/** What a scalar means to the schema. That is its own value, unless exactly one other fits. */
export function readScalar({ value, written }: Sent, shape: Shape | undefined): unknown {
  if (!shape || value === null || shape.admits(value)) return value
  const text = (written ?? `${value}`).trim()
  const options = shape.branches.flatMap((branch) => branch.enum ?? [])
  const readings = options.filter((each) => typeof each === 'string' && fold(each) === fold(text))
  if (typeof value === 'number') readings.push(text)
  else if (/^(true|false)$/i.test(text)) readings.push(/^t/i.test(text))
  else if (isExactNumber(text)) readings.push(+text)

  const fitting = [...new Set(readings)].filter((each) => shape.admits(each))
  return fitting.length === 1 ? fitting[0] : value
}

function isExactNumber(text: string): boolean {
  const digits = text.replace(/e.*|\D/gi, '')
  return PLAIN_NUMBER.test(text) && (digits.length <= SAFE_DIGITS || `${+text}` === text)
}

/** Whether a schema lists all its values. */
export function isEnum(shape: Shape | undefined): boolean {
  return !!shape?.branches.every((branch) => branch.enum)
}
