import 'fieldstream/styles.css'
import { createStream } from 'fieldstream'
import { createRoot } from 'react-dom/client'

/** About 500 tokens a second, at 60 frames. */
const CHARACTERS_A_FRAME = 32
const WARM_UP_FRAMES = 30

const nextFrame = () => new Promise(requestAnimationFrame)
const shownLength = () => document.querySelector('main').textContent.length

/** Draws `count` rows of a case with the last in view, and gives the means to stream more. */
async function load({ schema, start, row, View }, count) {
  const stream = createStream({ schema })
  stream.write(start + Array.from({ length: count }, (_, index) => row(index)).join(''))
  createRoot(document.querySelector('main')).render(<View stream={stream} />)
  while (!shownLength()) await nextFrame()

  let waiting = ''
  let next = count
  async function play(frames) {
    for (let frame = 0; frame < frames; frame++) {
      while (waiting.length < CHARACTERS_A_FRAME) waiting += row(next++)
      stream.write(waiting.slice(0, CHARACTERS_A_FRAME))
      waiting = waiting.slice(CHARACTERS_A_FRAME)
      await nextFrame()
    }
  }

  // The first rows all fade in at once, which is no part of a frame of tokens.
  const fades = document.getAnimations().filter((it) => it.effect.getTiming().iterations === 1)
  for (const fade of fades) fade.finish()
  await play(WARM_UP_FRAMES)
  // Half a screen is left free, so that the rows to come are painted.
  document.body.style.paddingBottom = '50vh'
  scrollTo(0, document.body.scrollHeight)
  await nextFrame()
  await nextFrame()
  return { play, shownLength }
}

/** Offers `cases` to the benchmark that drives this page. */
export function offer(cases) {
  window.cases = Object.entries(cases).map(([name, { isBaseline }]) => ({ name, isBaseline }))
  window.load = async (name, count) => {
    window.player = await load(cases[name], count)
  }
}
