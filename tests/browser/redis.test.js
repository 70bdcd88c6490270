import { beforeAll, expect, test } from 'vitest'
import { startRedis } from '../redis/processes.js'
import { DAYLIGHT, DAYLIGHT_ENDS, untilAnswered } from './chat.js'
import { startDevServer } from './servers.js'
import { expectText, open, press } from './tab.js'

let first
let second
beforeAll(async () => {
  const redis = await startRedis()
  const dotenv = `REDIS_URL=redis://127.0.0.1:${redis.port}\n`
  first = await startDevServer(dotenv)
  second = await startDevServer(dotenv, { isApiOnly: true })
  // Both load their routes now, and not while the answer runs out.
  await Promise.all([first, second].map(({ url }) => fetch(`${url}api/providers`)))
  return async () => {
    await Promise.all([first.close(), second.close()])
    await redis.close()
  }
})

test('with REDIS_URL, the chat carries on from a second server after a reload', async () => {
  const page = await open(`${first.url}chat.html`)
  await press(page, DAYLIGHT)
  await page.waitForSelector('.thought')

  const sentToSecond = []
  await page.route('**/api/chat*', (route) => {
    sentToSecond.push(route.request().method())
    return route.continue({ url: route.request().url().replace(first.url, second.url) })
  })
  await page.reload()
  await page.getByRole('button', { name: 'Stop' }).waitFor()
  await untilAnswered(page)
  await expectText(page, '.turns').toMatch(DAYLIGHT_ENDS)
  expect(new Set(sentToSecond)).toEqual(new Set(['GET']))
})
