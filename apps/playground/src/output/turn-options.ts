import type { TurnOptions } from 'fieldstream'
import type { Part } from './read-output.ts'

/**
 * Where in a turn a schema belongs: to the tool that has its `name`, else to the message's JSON,
 * else to the first tool that is called.
 */
export function turnOptionsFor(
  parts: readonly Part[],
  { schema, coerce }: TurnOptions,
  name: string | undefined,
): TurnOptions {
  const { tool } = parts.find((part) => name && part.tool === name) ?? parts[0] ?? {}
  return schema && tool !== undefined ? { tools: { [tool]: schema }, coerce } : { schema, coerce }
}
