/** A provider's entry in `table`. An unknown name throws a `TypeError` that lists the known ones. */
export function byName<Table extends object, Name extends keyof Table & string>(
  table: Table,
  name: Name,
): Table[Name] {
  if (Object.hasOwn(table, name)) return table[name]
  throw new TypeError(`Unknown provider "${name}". Use one of: ${Object.keys(table).join(', ')}.`)
}
