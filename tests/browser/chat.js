export const LAST = 'article:last-of-type'
export const DAYLIGHT = 'Compare daylight in three cities'
export const DAYLIGHT_ENDS = /takes its light all at once\.$/

/** Types a question and sends it. */
export async function ask(page, question) {
  await page.getByLabel('Message').fill(question)
  await page.keyboard.press('Enter')
}

/** Resolves once the last turn has ended, and all its text has been let out. */
export async function untilAnswered(page) {
  await page.getByRole('button', { name: 'Retry', exact: true }).waitFor()
  await page.waitForSelector('[aria-busy]', { state: 'detached' })
}
