import { describeField, type Field, type PathInput } from 'fieldstream'

/** `unitPrice` and `unit_price` as `Unit price`. Capitals that stand together are kept. */
export function humanize(key: string): string {
  const words = key
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/[_-]+/g, ' ')
    .replace(/ \p{Lu}(?=\p{Ll})/gu, (start) => start.toLowerCase())
    .trim()
  return words.replace(/^\p{Ll}/u, (first) => first.toUpperCase()) || key
}

/**
 * What to call the fields at `paths` below `parent`: each one's title in the schema, else its key.
 * A label that several would share names their type, as that of a `$ref` does, and tells nobody
 * which is which. Those are called by their paths.
 */
export function labelsAt(parent: Field, paths: readonly PathInput[]): string[] {
  const fields = paths.map((path) => parent.field(path))
  const labels = fields.map(
    (field) => describeField(field).title ?? humanize(`${field.path.at(-1)}`),
  )
  return fields.map((field, index) => {
    const label = labels[index] as string
    const isShared = fields.some((other, at) => other !== field && labels[at] === label)
    return isShared ? humanize(field.path.slice(parent.path.length).join(' ')) : label
  })
}

/** What to call each member of an object. */
export function memberLabels(parent: Field): (key: string) => string {
  const { keys } = describeField(parent)
  const labels = labelsAt(
    parent,
    keys.map((key) => [key]),
  )
  // A key that the schema does not declare is the model's text, and is shown as written.
  return (key) => labels[keys.indexOf(key)] ?? key
}
