import { describeField, type Field } from 'fieldstream'
import { storePerField } from './field-store.ts'

/** What a field holds, as far as drawing it goes. */
export type Kind = 'object' | 'array' | 'scalar'

/** The kind of the value that has arrived, or else the kind that the schema expects. */
export function kindOf(field: Field): Kind {
  const { type, nullable } = describeField(field)
  // Reading a container's value copies it, so the schema is believed wherever it leaves no doubt.
  const value = type && !nullable ? undefined : field.value
  if (value === undefined) return type === 'object' || type === 'array' ? type : 'scalar'
  if (Array.isArray(value)) return 'array'
  return value !== null && typeof value === 'object' ? 'object' : 'scalar'
}

/** An object's declared members in schema order and then any others, or a list's indexes. */
export function keysOf(field: Field): string[] {
  const kind = kindOf(field)
  if (kind === 'scalar') return []
  if (kind === 'array') return Array.from({ length: field.size }, (_, index) => `${index}`)
  return [...new Set([...describeField(field).keys, ...Object.keys(field.value ?? {})])]
}

/** Changes with a field's status, issues, kind and keys, and not with the text inside it. */
export const shapeStore = /* @__PURE__ */ storePerField((field: Field) => {
  const kind = kindOf(field)
  const { status, issues, size } = field
  // A string, so that equal keys compare equal.
  const members = kind === 'object' ? JSON.stringify(keysOf(field)) : '[]'
  return { status, issues, kind, members, items: kind === 'array' ? size : 0 }
})

/** The keys of a `shapeStore` snapshot. */
export function keysIn({ members, items }: { members: string; items: number }): string[] {
  return items ? Array.from({ length: items }, (_, index) => `${index}`) : JSON.parse(members)
}
