import { describe, expect, test } from 'vitest'
import {
  drop,
  expectOutcome,
  expectStatus,
  openPlayground,
  RECIPE,
  setOutput,
  setSchema,
  TITLE,
  takeCopy,
} from './playground.js'
import { expectText, open, press } from './tab.js'
import { askLive, withMockVendor } from './vendor.js'

const expectOutput = (page) => expect.poll(() => page.getByLabel('Output text').inputValue())

test('work that was replaced several times can all be restored', async () => {
  const page = await openPlayground()
  await setOutput(page, '{"title": "Typed"}')
  await drop(page, 'a.json', '{"title": "Dropped"}')
  await expectText(page, TITLE).toBe('Dropped')
  await press(page, 'Code answer')
  for (const title of ['Dropped', 'Typed', 'Dropped']) {
    await press(page, 'Restore my work')
    await expectText(page, TITLE).toBe(title)
  }
})

test('saved work outlasts a link and then an example', async () => {
  const page = await openPlayground()
  await setOutput(page, '{"title": "Shared"}')
  await press(page, 'Share')
  const link = await takeCopy(page)
  await setOutput(page, '{"title": "Mine"}')
  await Promise.all([page.waitForEvent('load'), page.evaluate((it) => location.assign(it), link)])
  await press(page, 'Code answer')
  await press(page, 'Restore my work')
  await press(page, 'Restore my work')
  await expectOutput(page).toBe('{"title": "Mine"}')
})

test.each([
  ['Sure: {a: 1, "b": True} Enjoy!', ['Sure: ', 'a', 'True', 'Enjoy!']],
  ['As [1] says, use {name}: [{"a": 1}]', ['As [1] says, use {name}: ']],
  ['<think>Maybe {"a": 0}</think>{"a": 1}', ['<think>Maybe {"a": 0}</think>']],
  ['{"a": 1, /* c */ "b": 2, c: 3}', ['/* c */', 'c']],
])('the marks in %s leave the sound JSON unmarked', async (output, marks) => {
  const page = await openPlayground()
  await setSchema(page, '')
  await setOutput(page, output)
  await expectText(page, '.raw-text').toBe(output)
  await expect.poll(() => page.locator('.raw mark').allTextContents()).toEqual(marks)
})

describe('with a mock vendor', () => {
  const mock = withMockVendor('CHAT_PROVIDER=gemini')

  /** A page in the middle of a live answer, and the vendor's open reply. */
  async function openAnswering() {
    const page = await openPlayground(mock.dev.url)
    await askLive(page)
    const reply = await mock.nextCall()
    reply.say('{"title":"Leek')
    await expectText(page, TITLE).toBe('Leek')
    return { page, reply }
  }

  test('a live answer that failed keeps its reason when it is played again', async () => {
    const { page, reply } = await openAnswering()
    reply.fail('Overloaded')
    await expectOutcome(page).toMatch(/provider.*Overloaded/)
    await expectOutput(page).toContain('Leek')
    await page.reload()
    await expectOutcome(page).toMatch(/provider.*Overloaded/)
    expect(await page.textContent(TITLE)).toBe('Leek')
  })

  test('a live answer survives a change to the schema, which then applies', async () => {
    const { page, reply } = await openAnswering()
    await setSchema(page, 'z.object({ title: z.string(), extra: z.int().optional() })')
    await page.getByLabel('Cut off').check()
    reply.end(' soup"}')
    await expectOutput(page).toBe('{"title":"Leek soup"}')
    await expectStatus(page, 'extra').toBe('absent')
    await expectOutcome(page).toBe('complete')
  })

  test('an example takes the place of a live answer', async () => {
    for (const [example, title] of [
      ['Recipe', RECIPE],
      ['Code answer', 'Retry with backoff'],
    ]) {
      const { page, reply } = await openAnswering()
      await press(page, example)
      await expectText(page, TITLE).toBe(title)
      await expectOutcome(page).toBe('complete')
      await expect.poll(() => reply.response.destroyed).toBe(true)
    }
  })

  test('a CHAT_PROVIDER that cannot be met sends nothing to another vendor', async () => {
    const page = await open(`${mock.dev.url}chat.html`)
    await expectText(page, '.model-note').toMatch(/canned.*CHAT_PROVIDER is "gemini".*google/)
    await press(page, 'Compare ways to brew coffee')
    await expectText(page, '.turns').toContain('The grind')
    expect(mock.calls).toEqual([])
  })
})
