import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { serveApp } from './bundle.js'
import { expectText, open, seriousFaults } from './tab.js'

const ANSWER = readFileSync(new URL('pages/answer.txt', import.meta.url), 'utf8')
const ROWS = 160

async function openPage(options) {
  const requests = []
  const url = await serveApp("import './pages/markdown.jsx'", (request, response) => {
    requests.push(request.url)
    response.end()
  })
  const page = await open(url, options)
  await page.waitForSelector('#code')
  const add = (name, text) => page.evaluate((given) => window.add(...given), [name, text])
  return { page, add, requests }
}

const lines = (line) => Array.from({ length: ROWS }, (_, index) => `${line(index)}\n`).join('')
const LONG = [
  lines((index) => `1. item ${index};`),
  `| head |\n| - |\n${lines((index) => `| row ${index}; |`)}`,
  lines((index) => `text ${index};\n`),
  `\`\`\`\n${lines((index) => `line ${index};`)}\`\`\`\n\nThe end.`,
].join('\n')

const selectedText = (page, selector) =>
  page.$eval(selector, (node) => {
    getSelection().selectAllChildren(node)
    return getSelection().toString()
  })

describe.each(['light', 'dark'])('%s', (colorScheme) => {
  test('an answer fits a phone, loads no image and has no serious fault', async () => {
    const viewport = { width: 390, height: 800 }
    const { page, add, requests } = await openPage({ colorScheme, viewport })
    expect(await seriousFaults(page)).toEqual([])
    await add('code', 'a very long line '.repeat(10))
    await add('markdown', ANSWER)
    await expectText(page, '[data-caret]').toBe('Above all, take your ti')
    await expectText(page, '#markdown p').toContain('bitter — see')
    expect(await seriousFaults(page)).toEqual([])
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390)
    expect(await page.locator('li:dir(rtl)').count()).toBe(2)
    expect(requests).toEqual([])
  })
})

test('finding, selecting and screen readers reach every row of a long answer', async () => {
  const { page, add } = await openPage()
  await add('markdown', LONG)
  await expectText(page, '[data-caret]').toBe('The end.')
  expect(await seriousFaults(page)).toEqual([])

  const devTools = await page.context().newCDPSession(page)
  const { nodes } = await devTools.send('Accessibility.getFullAXTree')
  const withRole = (name) => nodes.filter(({ role, ignored }) => !ignored && role.value === name)
  const counts = ['list', 'listitem', 'table', 'row', 'cell'].map((role) => withRole(role).length)
  expect(counts).toEqual([1, ROWS, 1, ROWS + 1, ROWS])
  expect(withRole('ListMarker').map(({ name }) => name.value)).toContain(`${ROWS}. `)

  for (const word of ['item', 'row', 'text', 'line']) {
    expect(await page.evaluate((text) => window.find(text), `${word} 120;`)).toBe(true)
  }
  expect((await selectedText(page, '#markdown')).match(/\w+ \d+;/g)).toEqual(
    LONG.match(/\w+ \d+;/g),
  )
})

test('long code is selected with its whitespace as it was written', async () => {
  const { page, add } = await openPage()
  const code = `${lines((index) => (index % 7 ? `\tline  ${index}` : '\nstart'))}end`
  await add('code', `first\n${code}`)
  await expectText(page, '#code').toContain('end')
  expect(await selectedText(page, '#code')).toBe(`first\n${code}`)
})

test('a long table keeps its columns in line, and is copied with them', async () => {
  const { page, add } = await openPage()
  const name = (index) => (index < 60 ? 'a name of some length' : 'short')
  await add('markdown', `| n | name |\n|-|-|\n${lines((index) => `| ${index} | ${name(index)} |`)}`)
  await expectText(page, '#markdown').toContain(`${ROWS - 1}`)
  const edges = await page.$$eval('tr > :last-child', (cells) => cells.map((it) => it.offsetLeft))
  expect(new Set(edges).size).toBe(1)
  expect(edges[0]).toBeLessThan((await page.$eval('table', (it) => it.offsetWidth)) / 3)
  const copied = (await selectedText(page, '#markdown')).trim().split(/\n+/)
  expect(copied.join('\n')).toBe(`n\tname\n${lines((index) => `${index}\t${name(index)}`)}`.trim())
})
