import { humanize } from '../describe/label.ts'

/** `inReview`, `in_review` or `in-review`, but not `en-US`, `iOS` or `gpt-4`. */
const IDENTIFIER = /^\p{Ll}{2,}([_-]\p{Ll}+|_\d+|\p{Lu}\p{Ll}+)*$/u
const CONSTANT = /^\p{Lu}+(_[\p{Lu}\d]+)*$/u

/** A set of options that are all this short is of codes or units: `usd`, `kg`. */
const CODE_LENGTH = 3

/**
 * What to call an enum's options: `in_review` and `IN_REVIEW` as `In review`. Where any of them is
 * not such a name, or two would read alike, all are shown as written.
 */
export function optionLabels(options: readonly (string | number | boolean)[]): string[] {
  const written = options.map(String)
  // Without an underscore among them, capitals may well be acronyms.
  const areConstants =
    written.every((each) => CONSTANT.test(each)) && written.some((each) => each.includes('_'))
  const areNames =
    written.every((each) => IDENTIFIER.test(each)) &&
    written.some((each) => each.length > CODE_LENGTH)
  if (!areConstants && !areNames) return written
  const labels = written.map((each) => humanize(areConstants ? each.toLowerCase() : each))
  return new Set(labels).size === labels.length ? labels : written
}
