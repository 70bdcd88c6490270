// Takes the README's picture of the playground: node tests/browser/screenshot.js
import { launchChromium } from './chromium.js'
import { inRepository, startDevServer } from './servers.js'

const [dev, browser] = await Promise.all([startDevServer(), launchChromium()])
try {
  const viewport = { width: 1440, height: 900 }
  const page = await browser.newPage({ viewport, deviceScaleFactor: 1.5 })
  await page.goto(dev.url)
  await page.waitForSelector('.outcome .complete')
  await page.getByRole('button', { name: 'Replay' }).click()
  await page.waitForSelector('.outcome .streaming')
  await page.waitForFunction(() => {
    const hasArrived = document.querySelector('.by-field').textContent.includes('let it foam')
    if (hasArrived) document.querySelector('[aria-label=Pause]').click()
    return hasArrived
  })
  await page.mouse.move(0, 0)
  const path = inRepository('docs/images/playground.png')
  await page.screenshot({ path, animations: 'disabled', caret: 'initial' })
} finally {
  await Promise.all([dev.close(), browser.close()])
}
