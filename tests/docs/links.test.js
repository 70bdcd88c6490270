import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Slugger from 'github-slugger'
import { expect, test } from 'vitest'
import { flatten, pages, readNodes, root } from './pages.js'

function urlsOf({ type, url, value }) {
  if (type !== 'html') return url ?? []
  return [...value.matchAll(/\b(?:href|src|srcset)="([^"]+)"/g)].map((match) => match[1])
}

function anchorsOf(page) {
  const slugger = new Slugger()
  const textOf = (heading) => flatten(heading).reduce((text, { value = '' }) => text + value, '')
  return readNodes(page)
    .filter(({ type }) => type === 'heading')
    .map((heading) => slugger.slug(textOf(heading)))
}

function resolves(url, page) {
  const [path, anchor] = url.split('#').map(decodeURIComponent)
  const target = path ? join(dirname(page), path) : page
  if (!existsSync(join(root, target))) return false
  return !anchor || !target.endsWith('.md') || anchorsOf(target).includes(anchor)
}

test.each(pages)('the relative links of %s lead to a file and a heading', (page) => {
  const urls = readNodes(page).flatMap(urlsOf)
  expect(urls.filter((url) => !URL.canParse(url) && !resolves(url, page))).toEqual([])
})
