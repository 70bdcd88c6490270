import { expect, inject } from 'vitest'
import { expectText, open } from './tab.js'

export const TITLE = '.by-field h3'
export const RECIPE = 'Brown butter gnocchi with sage'

/** Opens the static build, or `url`, at top speed. */
export async function openPlayground(url = inject('built'), options = {}) {
  const page = await open(url, options)
  await page.getByLabel('Speed').selectOption('5000')
  return page
}

/** An `expect` that waits for the stream's status, followed by its error. */
export const expectOutcome = (page) => expectText(page, '.outcome')

export const schemaEditor = (page) => page.getByRole('textbox', { name: 'Schema' })

export async function setSchema(page, source) {
  await schemaEditor(page).fill(source)
  await schemaEditor(page).blur()
}

export const setOutput = (page, text) => page.getByLabel('Output text').fill(text)

/** The cells of a field's row in the `.tree` or the `.waterfall`. */
export const cellsOf = (page, panel, path) =>
  page.locator(`${panel} tr[data-path="${path}"] td`).allTextContents()

export const expectStatus = (page, path) =>
  expect.poll(async () => (await cellsOf(page, '.tree', path))[0])

/** Drops a file on the page, as from a file manager. */
export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([new Uint8Array(bytes)], name))
      return transfer
    },
    [name, [...Buffer.from(bytes)]],
  )
  await schemaEditor(page).dispatchEvent('drop', { dataTransfer })
}

/** What the open dialog has copied. It closes the dialog. */
export async function takeCopy(page) {
  await expectText(page, 'dialog [role=status]').toBe('Copied to the clipboard.')
  await page.keyboard.press('Escape')
  await page.waitForSelector('dialog', { state: 'detached' })
  return page.evaluate(() => navigator.clipboard.readText())
}
