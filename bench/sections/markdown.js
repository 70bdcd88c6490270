import { equal } from 'node:assert'
import { launchChromium } from '../../tests/browser/chromium.js'
import { atLeast, tableOf } from '../figures.js'
import { createAnswer } from '../markdown/answer.js'
import { bundle } from '../page/bundle.js'
import { timeInPage } from '../page/time-in-page.js'
import { median } from '../race.js'

const PEERS = ['Streamdown', 'react-markdown']
/** About 240 tokens a second, at 60 frames. */
const TOKENS_A_FRAME = 4

async function time(browser, script, name, chunks) {
  const page = await browser.newPage()
  await page.setContent('<!doctype html><meta charset="utf-8"><main></main>')
  await page.addScriptTag({ content: script, type: 'module' })
  await page.waitForFunction(() => window.play)
  const times = await timeInPage(page, () =>
    page.evaluate((given) => window.play(...given), [name, chunks]),
  )
  const sections = chunks.join('').match(/^## /gm).length
  for (const tag of ['h2', 'ol', 'pre', 'table', 'blockquote']) {
    equal(await page.locator(tag).count(), sections, `${name} drew the wrong number of ${tag}.`)
  }
  await page.close()
  return times
}

export async function measure({ quick }) {
  const { tokens } = createAnswer(20_000)
  const chunks = []
  while (tokens.length) chunks.push(tokens.splice(0, TOKENS_A_FRAME).join(''))
  const { script } = await bundle({ entryPoints: ['bench/markdown/page.jsx'] })
  const browser = await launchChromium()
  const runs = Object.fromEntries(['StreamingMarkdown', ...PEERS].map((name) => [name, []]))
  try {
    for (let round = 0; round < (quick ? 1 : 3); round++) {
      for (const name in runs) runs[name].push(await time(browser, script, name, chunks))
    }
  } finally {
    await browser.close()
  }
  const results = {}
  for (const [name, times] of Object.entries(runs)) {
    results[name] = ['script', 'thread'].map((key) => median(times.map((run) => run[key])))
  }
  const head = [`Chromium ${parseInt(browser.version(), 10)}`, 'script, ms', 'main thread, ms']
  return {
    tables: { markdown: tableOf(head, results) },
    targets: PEERS.map((name) =>
      atLeast(`Less script time than ${name}`, results[name][0] / results.StreamingMarkdown[0], 10),
    ),
  }
}
