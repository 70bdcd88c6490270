import { describe, fitConstraints } from './constraints.ts'
import type { Dialect } from './dialect.ts'
import { inexpressible, type JsonSchema, type SchemaPath } from './json-schema.ts'
import { allows, hasType, plainForm, resolve } from './plain-form.ts'
import { type SentSchema, wrapSchema } from './wrapper.ts'

/** Converts `root` to what a vendor accepts, or throws an error that names what it cannot. */
export function convertSchema(root: JsonSchema, dialect: Dialect): SentSchema {
  const top = root.$ref ? resolve(root, root.$ref, []) : root
  const { type, anyOf } = plainForm(root, top, [])
  const wrapped = !!dialect.objectRoot && (type !== 'object' || !!anyOf)

  const names = new Map<string, string>()
  const definitions = new Map<string, JsonSchema>()
  /** The references being converted, outermost first. */
  const open = [root.$ref ?? '#']
  let nullForAbsent = false

  function refuse(path: SchemaPath, what: string, mend: string): never {
    const advice = dialect.advice ? `, or ${dialect.advice}` : ''
    throw inexpressible(path, `${dialect.name} cannot express ${what}. ${mend}${advice}.`)
  }

  function convert(schema: JsonSchema, path: SchemaPath): JsonSchema {
    const plain = plainForm(root, schema, path)
    const { $ref, anyOf, properties, required, additionalProperties, items, prefixItems, ...rest } =
      plain
    const own = fitConstraints(rest, dialect)
    if ($ref) {
      // No vendor takes other keywords beside a $ref.
      const reference = { $ref: convertReference($ref, path) }
      return Object.keys(own).length > 0 ? { ...own, anyOf: [reference] } : reference
    }
    if (anyOf && properties) {
      const shared = { type: 'object', properties, required: required ?? [] }
      const { type: _type, ...annotations } = own
      return { ...annotations, anyOf: anyOf.map((it) => convert({ allOf: [shared, it] }, path)) }
    }
    if (anyOf) return { ...own, anyOf: anyOf.map((branch) => convert(branch, path)) }
    if (dialect.closed && !plain.type && !plain.enum && !('const' in plain)) {
      refuse(path, 'a value of any type', 'Give it a type')
    }
    const withMembers = hasType(plain, 'object') ? { ...own, ...convertObject(plain, path) } : own
    return hasType(plain, 'array') ? convertArray(plain, withMembers, path) : withMembers
  }

  function convertReference(ref: string, path: SchemaPath): string {
    if (dialect.recursion === 'never' && open.includes(ref)) {
      refuse(path, 'a schema that contains itself', 'Write out a fixed number of levels')
    }
    if (ref === open[0] && !wrapped) return '#'
    let name = names.get(ref)
    if (!name) {
      name = /[\w-]+$/.exec(ref)?.[0] ?? 'root'
      while ([...names.values()].includes(name)) name += '_'
      names.set(ref, name)
      open.push(ref)
      definitions.set(name, convert(resolve(root, ref, path), path))
      open.pop()
    }
    return `#/$defs/${name}`
  }

  function convertObject(schema: JsonSchema, path: SchemaPath): JsonSchema {
    const { properties = {}, additionalProperties: others } = schema
    const keys = Object.keys(properties)
    if (
      dialect.closed &&
      keys.length === 0 &&
      (others || (others !== false && !schema.properties))
    ) {
      refuse(path, 'an object with keys of any name', 'Use a list of { key, value } objects')
    }

    const required = new Set(schema.required)
    const members = Object.entries(properties).map(([key, member]) => {
      let sent = convert(member, [...path, key])
      if (dialect.allRequired && !required.has(key)) {
        required.add(key)
        if (!allows(root, member, null)) sent = orNull(sent)
      }
      if (
        dialect.recursion === 'optional' &&
        reaches(member, open.at(-1)) &&
        required.delete(key)
      ) {
        sent = describe(sent.$ref ? { anyOf: [sent] } : sent, 'Always include this member.')
      }
      return [key, sent]
    })

    const sent: JsonSchema = { properties: Object.fromEntries(members) }
    sent.required = keys.filter((key) => required.has(key))
    if (dialect.closed) sent.additionalProperties = false
    else if (typeof others === 'object') sent.additionalProperties = convert(others, [...path, '*'])
    else if (others !== undefined) sent.additionalProperties = others
    if (dialect.ordered && keys.length > 0) sent.propertyOrdering = keys
    return sent
  }

  function convertArray(schema: JsonSchema, own: JsonSchema, path: SchemaPath): JsonSchema {
    const leading = schema.prefixItems?.map((item, index) => convert(item, [...path, index]))
    const hasRest = leading ? typeof schema.items === 'object' : schema.items !== false
    const rest = hasRest ? [convert(Object(schema.items), [...path, '*'])] : []
    if (!dialect.closed) {
      return {
        ...own,
        ...(leading && { prefixItems: leading }),
        ...(hasRest && { items: rest[0] }),
      }
    }

    // A tuple becomes a list of any of its kinds, and its order a description.
    const all = [...(leading ?? []), ...rest]
    const kinds = [...new Map(all.map((kind) => [JSON.stringify(kind), kind])).values()]
    const [first] = kinds
    if (!first) refuse(path, 'a list that is always empty', 'Leave it out')
    const list = { ...own, items: kinds.length > 1 ? { anyOf: kinds } : first }
    return leading ? describe(list, `Its items, in order: ${JSON.stringify(leading)}`) : list
  }

  function orNull(schema: JsonSchema): JsonSchema {
    nullForAbsent = true
    const { description, ...rest } = schema
    const anyOf = [...(rest.anyOf ?? [rest]), { type: 'null' }]
    return description ? { description, anyOf } : { anyOf }
  }

  /** Whether `part`, or anything that it refers to, refers to `target`. */
  function reaches(part: unknown, target: string | undefined, seen = new Set<string>()): boolean {
    if (typeof part !== 'object' || part === null) return false
    const { $ref } = part as JsonSchema
    if (typeof $ref !== 'string') return Object.values(part).some((it) => reaches(it, target, seen))
    if ($ref === target) return true
    return !seen.has($ref) && reaches(resolve(root, $ref, []), target, seen.add($ref))
  }

  const converted = convert(top, [])
  const schema = wrapped ? wrapSchema(converted) : converted
  if (definitions.size > 0) schema.$defs = Object.fromEntries(definitions)
  return { schema, wrapped, nullForAbsent }
}
