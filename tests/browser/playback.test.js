import { expect, inject, test } from 'vitest'
import {
  cellsOf,
  expectOutcome,
  expectStatus,
  openPlayground,
  RECIPE,
  setOutput,
  setSchema,
  TITLE,
} from './playground.js'
import { expectText, frames, open, press } from './tab.js'

const rawLength = async (page) => Number.parseInt(await page.textContent('.raw .hint'), 10)
const expectRaw = (page) => expect.poll(() => rawLength(page))

/** Keeps each text that the summary shows. */
const watchSummary = (context) =>
  context.addInitScript(() => {
    window.summaries = new Set()
    new MutationObserver(() =>
      summaries.add(document.querySelectorAll('.by-field dd')[1]?.textContent),
    ).observe(document, { subtree: true, childList: true, characterData: true })
  })

test.each([
  ['dev', ['/api/replay']],
  ['built', []],
])('a first visit to the %s playground fills the fields', async (server, expected) => {
  const posts = new Set()
  const page = await open(inject(server), {
    before(context) {
      context.on('request', (it) => it.method() === 'POST' && posts.add(new URL(it.url()).pathname))
      return watchSummary(context)
    },
  })
  await expectOutcome(page).toBe('complete')
  expect(await page.textContent(TITLE)).toBe(RECIPE)
  const summaries = await page.evaluate(() => [...summaries].filter(Boolean))
  expect(summaries.length).toBeGreaterThan(1)
  expect(summaries.filter((it) => !summaries.at(-1).startsWith(it))).toEqual([])
  expect([...posts]).toEqual(expected)
})

test('pause, step, scrub, chunk size and replay', async () => {
  const page = await open(inject('dev'))
  await page.getByLabel('Speed').selectOption('5')
  await expectRaw(page).toBeGreaterThan(0)
  await press(page, 'Pause')
  await frames(page)
  const paused = await rawLength(page)
  await page.waitForTimeout(500)
  expect(await rawLength(page)).toBe(paused)

  await page.getByLabel('Position').fill('300')
  await expectStatus(page, 'level').toBe('complete')
  await page.getByLabel('Position').fill('19')
  await expectText(page, TITLE).toBe('Brown')
  await expectStatus(page, 'level').toBe('pending')
  await press(page, 'Step')
  await expectText(page, TITLE).toBe('Brown butter')
  await page.getByLabel('Chunk size').selectOption('4')
  await press(page, 'Step')
  await expectText(page, TITLE).toBe('Brown butter gno')

  await page.getByLabel('Speed').selectOption('5000')
  await press(page, 'Play')
  await expectOutcome(page).toBe('complete')
  expect(await page.textContent(TITLE)).toBe(RECIPE)
  await page.getByLabel('Speed').selectOption('5')
  await press(page, 'Replay')
  await expectOutcome(page).toBe('streaming')
})

test('play resumes whole after a scrub into the middle of an emoji', async () => {
  const page = await openPlayground(inject('dev'))
  await setOutput(page, '{"title":"🍮🍮"}')
  await expectText(page, TITLE).toBe('🍮🍮')
  await page.getByLabel('Position').fill('11')
  await press(page, 'Play')
  await expectOutcome(page).toMatch(/^invalid/)
  expect(await page.textContent(TITLE)).toBe('🍮🍮')
})

test('every example plays to a valid end', async () => {
  const page = await openPlayground()
  for (const [name, words] of [
    ['Product table', 'Squall Dry26149true'],
    ['Code answer', 'console.warn("Retrying…")'],
    ['Messy output', 'Pressing "Export" with a name'],
    ['Tool calls', 'arrive before lunch'],
  ]) {
    await press(page, name)
    await expectText(page, '.by-field').toContain(words)
    await expectOutcome(page).toBe('complete')
  }
  await page.getByLabel('Part of the stream').selectOption('Call 2: search_trains')
  await expectText(page, '.by-field').toContain('returns on Sunday')
  await expectStatus(page, 'passengers').toBe('absent')
})

test('each fault shows what the library makes of it', async () => {
  const page = await openPlayground()
  async function withFault(name, check) {
    await page.getByLabel(name).check()
    await check()
    await page.getByLabel(name).uncheck()
    await expectRaw(page).toBe(616)
  }
  await withFault('Cut off', async () => {
    await expectOutcome(page).toMatch(/^interruptedtruncated/)
    await expectStatus(page, 'title').toBe('complete')
    await expectStatus(page, 'steps').toBe('interrupted')
  })
  await withFault('Provider error', () =>
    expectOutcome(page).toMatch(/^interruptedprovider.*overloaded/),
  )
  await withFault('Wrong type', async () => {
    await expectOutcome(page).toMatch(/^invalidvalidation/)
    await expectStatus(page, 'minutes').toBe('invalid')
    await expectText(page, '.tree .issue').toContain('expected number')
  })
  await withFault('Fence and prose', async () => {
    await expectText(page, 'mark[title=surrounding-text]').toBe('Sure! Here is the JSON:')
    await expectOutcome(page).toBe('complete')
  })
  await withFault('Broken syntax', async () => {
    await expectText(page, 'mark[title=unquoted]').toBe('title')
    await expectText(page, 'mark[title=trailing-comma]').toBe(',')
    await expectOutcome(page).toBe('complete')
  })
})

test('the render counts are exact on both sides', async () => {
  const page = await openPlayground()
  await page.getByLabel('Chunk size').selectOption('1')
  await expectOutcome(page).toBe('complete')
  const output = await page.getByLabel('Output text').inputValue()
  await page.getByLabel('Position').fill(`${output.indexOf('the gnocchi in')}`)
  await expectStatus(page, 'steps.0').toBe('streaming')
  async function counts() {
    await frames(page)
    await frames(page)
    const rows = ['title', 'steps.0'].map(async (it) => (await cellsOf(page, '.tree', it))[1])
    const totals = await page.locator('.comparison dd').allTextContents()
    return [...(await Promise.all(rows)), ...totals].map(Number)
  }

  const before = await counts()
  for (let step = 0; step < 3; step++) {
    await press(page, 'Step')
    await frames(page)
  }
  // Twelve values have arrived, and the whole-object component draws them all for each character.
  expect((await counts()).map((count, index) => count - before[index])).toEqual([0, 3, 3, 36])
  await page.getByRole('radio', { name: 'Whole object' }).check()
  expect(await page.innerText('.whole-object')).toContain('Fry the')
})

test('the waterfall shows what the order of the fields costs', async () => {
  const page = await openPlayground()
  await setSchema(page, '')
  await page.getByLabel('Chunk size').selectOption('1')
  await page.getByLabel('Speed').selectOption('100')
  await setOutput(page, '{"a":"bc","flags":[[],[]]}')
  await expectText(page, '.waterfall thead').toContain('First content 0.07 s, whole answer 0.26 s')
  // It is the comma that shows the quote to be a closing one.
  expect(await cellsOf(page, '.waterfall', 'a')).toEqual(['', '0.06 s', '0.10 s'])
  await page.getByLabel('Nested fields').check()
  expect(await cellsOf(page, '.waterfall', 'flags.1')).toEqual(['', '0.23 s', '0.24 s'])
  await page.getByLabel('Reverse the order').check()
  await expectText(page, '.waterfall thead').toContain('First content 0.44 s')
})

test('the form submits the model’s values under the person’s edits', async () => {
  const page = await openPlayground()
  await expectOutcome(page).toBe('complete')
  await page.getByRole('radio', { name: 'Form' }).check()
  await page.getByLabel('Serves').fill('6')
  await press(page, 'Submit')
  expect(JSON.parse(await page.textContent('output pre'))).toMatchObject({
    title: RECIPE,
    serves: 6,
  })
})
