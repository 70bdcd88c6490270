import { expect, inject, test } from 'vitest'
import { drop, expectOutcome, openPlayground, setOutput, setSchema, TITLE } from './playground.js'
import { expectText, open, press } from './tab.js'

const DISH = 'z.object({ title: z.string(), serves: z.int() })'

test('coerce is offered where it would mend a failure, and marks what it read', async () => {
  const page = await openPlayground()
  await setSchema(page, DISH)
  await setOutput(page, '{"title": "Soup", "serves": "many"}')
  await expectText(page, '.raw-text').toContain('many')
  await expectOutcome(page).toMatch(/^invalid/)
  expect(await page.locator('.outcome button').count()).toBe(0)

  await setOutput(page, '{"Title": "Soup", "serves": "4"}')
  await press(page, 'Mend it with coerce')
  await expectOutcome(page).toBe('complete')
  expect(await page.getByLabel('coerce', { exact: true }).isChecked()).toBe(true)
  const marks = await page.$$eval('.raw mark', (all) => all.map((it) => [it.title, it.textContent]))
  expect(marks).toEqual([
    ['coerce at title', '"Title"'],
    ['coerce at serves', '"4"'],
  ])
})

test('a reply that was not streamed plays as a turn, and each part by itself', async () => {
  const page = await openPlayground()
  await setSchema(page, DISH)
  const reply = {
    type: 'message',
    role: 'assistant',
    content: [
      { type: 'thinking', thinking: 'Something warm.' },
      { type: 'text', text: 'Here is **one**.' },
      { type: 'tool_use', id: 'a', name: 'cook', input: { title: 'Soup', serves: 4 } },
      { type: 'tool_use', id: 'b', name: 'shop', input: { item: 'Leeks' } },
    ],
    stop_reason: 'tool_use',
  }
  await drop(page, 'reply.json', `Monday's reply\n${JSON.stringify(reply, null, 2)}`)
  const expectParts = () => expect.poll(() => page.locator('.part').allTextContents())
  await expectParts().toEqual([
    'reasoningSomething warm.',
    'textHere is one.',
    'cook()completeTitleSoupServes4',
    'shop()not checkeditemLeeks',
  ])
  await expectOutcome(page).toBe('complete')

  await page.getByLabel('Position').fill('3')
  await expectParts().toEqual([expect.stringMatching(/^reasoningSome/)])
  await setSchema(page, 'z.object({ title: z.int() })')
  await expectOutcome(page).toMatch(/^invalidvalidation.* at title/)

  await setSchema(page, DISH)
  await page.getByLabel('Part of the stream').selectOption('Call 1: cook')
  await expectText(page, TITLE).toBe('Soup')
})

test.each(['dev', 'built'])(
  'the %s playground links to a manual that can be read',
  async (server) => {
    const page = await open(inject(server))
    await page.getByRole('link', { name: 'Manual' }).click()
    await expect
      .poll(() => page.$eval('.manual img', (it) => it.naturalWidth).catch(() => 0))
      .toBeGreaterThan(0)
    await page.locator('.manual').getByRole('link', { name: 'Playground', exact: true }).click()
    await expectText(page, '#the-playground').toBe('The playground')
  },
)
