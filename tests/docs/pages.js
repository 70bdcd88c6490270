import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { fromMarkdown } from 'mdast-util-from-markdown'

export const root = fileURLToPath(new URL('../..', import.meta.url))

/** The manual's pages, as paths from the root. */
export const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .filter((page) => existsSync(join(root, page)))

/** A Markdown node and all below it, in reading order. */
export const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)]

export const readNodes = (page) => flatten(fromMarkdown(readFileSync(join(root, page), 'utf8')))
