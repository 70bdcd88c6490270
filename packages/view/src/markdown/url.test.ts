import fc from 'fast-check'
import { expect, test } from 'vitest'
import { html } from './testing/html.ts'
import { allowedUrl } from './url.ts'

test.each([
  '[a](javascript:go())',
  '[a](JaVaScRiPt:go())',
  '[a](< javascript:go()>)',
  '[a](java&#9;script:go())',
  '[a](&#1;javascript:go())',
  '[a](&#x6A;avascript&colon;go())',
  '[a](javascript\\:go())',
  '[a](\u200Bjavascript:go())',
  '[a](blob:https://a.example/x)',
  '[a](data:text/html,x)',
  '[a](file:///x)',
  '[a]\n\n[a]: vbscript:go',
])('%j is only its text', (text) => {
  expect(html(text)).toBe('<p>a</p>')
})

test('a refused autolink is only its text', () => {
  expect(html('<javascript:go()> ftp://a.example')).toBe('<p>javascript:go() ftp://a.example</p>')
})

test.each([
  ['HTTP://a.example/é?a=1&amp;b=%20', 'HTTP://a.example/%C3%A9?a=1&amp;b=%20'],
  ['mailto:me@a.example', 'mailto:me@a.example'],
  ['../a:b#c', '../a:b#c'],
  ['http://[::1]/', 'http://[::1]/'],
  ['//a.example', 'https://a.example'],
  ['/\\a.example', '/%5Ca.example'],
  ['/\uD800', '/%EF%BF%BD'],
])('%j leads to %j', (url, href) => {
  expect(html(`[a](${url})`)).toBe(`<p><a href="${href}">a</a></p>`)
})

test('a browser reads no other scheme in an allowed URL, and no other host in a path', () => {
  const pieces = ['java', 'script', 'https', ':', '/', '\\', '\t', '\n', ' ', '\0', '%', 'a']
  const urls = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''))
  const base = 'https://ours.example/'
  fc.assert(
    fc.property(urls, (url) => {
      const allowed = allowedUrl(url, ['https'])
      if (allowed === undefined || !URL.canParse(allowed, base)) return
      expect(new URL(allowed, base).protocol).toBe('https:')
      if (allowed.startsWith('/')) expect(new URL(allowed, base).host).toBe('ours.example')
    }),
    { seed: 1, numRuns: 3000 },
  )
})

test('a browser takes no image out of the folder that its URL begins with', () => {
  const pieces = ['.', '..', '%2e', '%2E', '&#46;', '\\.', '/', '\\', '&#9;', '&#10;', '?', 'a']
  const paths = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((all) => all.join(''))
  const sourceOf = (path: string) => /src="(.*?)"/.exec(html(`![a](</ours/${path}>)`))?.[1]
  fc.assert(
    fc.property(paths, (path) => {
      const src = sourceOf(path) ?? '/ours/'
      expect(new URL(src, 'https://a.example').pathname).toMatch(/^\/ours\//)
    }),
    { seed: 1, numRuns: 2000 },
  )
  expect(sourceOf('a..b/./c.png')).toBe('/ours/a..b/./c.png')
})
