import { describeField, type Field } from 'fieldstream'

/** `unitPrice` and `unit_price` as `Unit price`. Capitals that stand together are kept. */
export function humanize(key: string): string {
  const words = key
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .replace(/ \p{Lu}(?=\p{Ll})/gu, (start) => start.toLowerCase())
    .trim()
  return words.replace(/^\p{Ll}/u, (first) => first.toUpperCase()) || key
}

/** What to call a member: its title in the schema, else its key. */
export function labelOf(parent: Field, key: string): string {
  // A key that the schema does not declare is the model's text, and is shown as written.
  if (!describeField(parent).keys.includes(key)) return key
  return describeField(parent.field([key])).title ?? humanize(key)
}
