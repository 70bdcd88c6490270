import { describe, expect, inject, test } from 'vitest'
import { ask, DAYLIGHT, DAYLIGHT_ENDS, LAST, untilAnswered } from './chat.js'
import { recordCommits } from './commits.js'
import { expectText, frames, open, press } from './tab.js'

const COFFEE = 'Compare ways to brew coffee'

/** Notes how many points the chart has had, and how many calls were being written at once. */
const watchTurn = (context) =>
  context.addInitScript(() => {
    window.seen = { points: new Set(), calls: 0 }
    new MutationObserver(() => {
      seen.points.add(document.querySelectorAll('.chart .point').length)
      const calls = document.querySelectorAll('.call:has([data-status=streaming])')
      seen.calls = Math.max(seen.calls, calls.length)
    }).observe(document, { subtree: true, childList: true, attributes: true })
  })

describe('the static chat', () => {
  const openChat = (options) => open(`${inject('built')}chat.html`, options)

  test('fills in a whole turn, beside the same turn that is waited for', async () => {
    const page = await openChat({ before: watchTurn })
    await expectText(page, '.model-note').toMatch(/canned.*OPENAI_API_KEY/)
    await page.getByLabel('Show what is underneath').check()
    await press(page, DAYLIGHT)
    await page.waitForSelector('.call')
    expect(await page.textContent('.wait-for-all')).toBe('Waiting for the whole turn…')
    expect(await page.textContent('.wire')).toContain('data: {"type":"delta"')
    await untilAnswered(page)

    const answer = page.locator('article > .answer')
    expect(await answer.locator('.thought').textContent()).toContain('depends on latitude')
    expect(await answer.locator('.result').allTextContents()).toEqual([
      expect.stringMatching(/^[56]\.\d–18\.\d h$/),
      expect.stringMatching(/^9\.\d–14\.\d h$/),
      expect.stringMatching(/^12(\.\d)?–12\.\d h$/),
    ])
    const tops = await answer.locator('.call').evaluateAll((all) => all.map((it) => it.offsetTop))
    expect(new Set(tops).size).toBe(1)
    expect(await answer.locator('.chart .point').count()).toBe(36)
    const { points, calls } = await page.evaluate(() => ({ ...seen, points: [...seen.points] }))
    expect(points.filter((count) => count > 0 && count < 36).length).toBeGreaterThan(3)
    expect(calls).toBe(3)
    await expectText(page, 'article > .answer').toBe(await page.textContent('.wait-for-all'))
  })

  test('answers any question with the nearest turn, and leaves earlier ones alone', async () => {
    const page = await openChat({ before: recordCommits })
    await ask(page, COFFEE.toUpperCase())
    await expectText(page, 'article table').toContain('Soft and mild')
    await untilAnswered(page)
    await frames(page)

    await page.evaluate(() => commits.splice(0).length)
    await ask(page, 'any tips for a trip?')
    await expectText(page, `${LAST} .canned`).toBe('Canned answer to Plan a weekend in Lisbon')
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

  test('follows the end of the text, unless the person has scrolled up', async () => {
    const page = await openChat({ viewport: { width: 1440, height: 500 } })
    const measure = () =>
      page.$eval('.turns', ({ scrollTop, scrollHeight, clientHeight }) => ({
        top: scrollTop,
        isAtEnd: scrollHeight - clientHeight - scrollTop < 5,
      }))
    await press(page, 'Write a debounce in TypeScript')
    await expect.poll(async () => (await measure()).top).toBeGreaterThan(60)
    await page.hover('.turns')
    await page.mouse.wheel(0, -5000)
    await untilAnswered(page)
    expect(await measure()).toEqual({ top: 0, isAtEnd: false })
    expect(await page.locator('.file .tok-keyword').first().textContent()).toBe('export')

    await press(page, 'Jump to the end')
    await expect.poll(async () => (await measure()).isAtEnd).toBe(true)
    await press(page, COFFEE)
    await expectText(page, LAST).toContain('Soft and mild')
    await expect.poll(async () => (await measure()).isAtEnd).toBe(true)
  })
})

describe('the dev server’s chat, with no key and no Redis', () => {
  const openChat = () => open(`${inject('dev')}chat.html`)

  test('carries on after a reload in mid-answer', async () => {
    const page = await openChat()
    await press(page, DAYLIGHT)
    await page.waitForSelector('.call')
    const requests = []
    page.on('request', (it) => it.url().includes('api/chat') && requests.push(it.method()))
    await page.reload()
    await page.getByRole('button', { name: 'Stop' }).waitFor()
    await untilAnswered(page)
    await expectText(page, '.turns').toMatch(DAYLIGHT_ENDS)
    expect(new Set(requests)).toEqual(new Set(['GET']))
    expect(await page.locator('article, .call').count()).toBe(4)

    await page.reload()
    await expectText(page, '.turns').toMatch(DAYLIGHT_ENDS)
  })

  test('stops, fails in mid-answer, retries, and asks before clearing', async () => {
    const page = await openChat()
    await press(page, DAYLIGHT)
    await expectText(page, '.thought').toContain('Day length')
    await press(page, 'Stop')
    await expectText(page, 'article').toMatch(/Day length.*Stopped\.$/)

    await press(page, 'Fail halfway through')
    await expectText(page, `${LAST} [role=alert]`).toContain('overloaded')
    await page.reload()
    await expectText(page, LAST).toMatch(/What arrived stays.*overloaded/)

    await press(page, 'Retry')
    await expectText(page, LAST).toMatch(/a token limit\.$/)
    await press(page, 'Clear')
    await press(page, 'Cancel')
    expect(await page.locator('article').count()).toBe(2)
    await press(page, 'Clear')
    await press(page, 'Clear it')
    await page.reload()
    await expectText(page, '.turns').toBe('')
  })
})
