import { createRequire } from 'node:module'

/** The root's TypeScript is native, and has no checker to call. */
export const ts = createRequire(new URL('../../packages/core/', import.meta.url))('typescript')

/** Calls `visit` on every node under `node`, parents first. */
export function walk(node, visit) {
  visit(node)
  ts.forEachChild(node, (child) => walk(child, visit))
}
