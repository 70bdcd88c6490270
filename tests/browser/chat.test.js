import { describe, expect, inject, test } from 'vitest'
import { recordCommits } from './commits.js'
import { expectText, open, press } from './tab.js'

const LAST = 'article:last-of-type'
const untilAnswered = (page) =>
  page
    .waitForSelector('.composer:has(button:text-is("Retry"))')
    .then(() => page.waitForSelector('[aria-busy]', { state: 'detached' }))

describe.each(['dev', 'built'])('the %s chat, with no key', (server) => {
  const openChat = () => open(`${inject(server)}chat.html`, { before: recordCommits })

  test('gives each answer its own object, and leaves earlier ones alone', async () => {
    const page = await openChat()
    await expectText(page, '.model-note').toMatch(/canned.*OPENAI_API_KEY/)
    await press(page, 'Plan a weekend in Lisbon')
    await untilAnswered(page)
    expect(await page.locator('.cards li').count()).toBe(3)

    await page.evaluate(() => commits.splice(0).length)
    await page.getByLabel('Message').fill('Compare ways to brew coffee')
    await page.keyboard.press('Enter')
    await expectText(page, `${LAST} table`).toContain('Soft and mild')
    await untilAnswered(page)
    const [first, second] = await page.$$eval('article', (articles) =>
      articles.map((it) => commits.flat().filter((node) => it.contains(node)).length),
    )
    expect(first).toBe(0)
    expect(second).toBeGreaterThan(20)

    const shown = await page.textContent('.turns')
    await page.reload()
    await expectText(page, '.turns').toBe(shown)
  })

  test('stops, fails in mid-answer, retries and clears', async () => {
    const page = await openChat()
    await press(page, 'Plan a weekend in Lisbon')
    await expectText(page, 'article > p').toContain('Two')
    await press(page, 'Stop')
    await expectText(page, 'article').toMatch(/Two.*Stopped\.$/)

    await press(page, 'Fail halfway through')
    await expectText(page, `${LAST} [role=alert]`).toContain('overloaded')
    await page.reload()
    await expectText(page, LAST).toMatch(/What arrived stays.*overloaded/)

    await press(page, 'Retry')
    await expectText(page, LAST).toMatch(/a token limit\.$/)
    expect(await page.locator('article').count()).toBe(2)
    await press(page, 'Clear')
    await page.reload()
    await expectText(page, '.turns').toBe('')
  })
})
