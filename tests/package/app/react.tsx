import { createRequire } from 'node:module'
import { setTimeout } from 'node:timers/promises'
import type { StreamOf } from 'fieldstream'
import { StreamingField, StreamingList, useStreamedObject } from 'fieldstream/react'
import { api, finish, report, schema } from './server.js'

const { JSDOM } = createRequire(import.meta.url)('jsdom')
const { window } = new JSDOM('', { pretendToBeVisual: true })
const { document, requestAnimationFrame, cancelAnimationFrame } = window
Object.assign(globalThis, { window, document, requestAnimationFrame, cancelAnimationFrame })
globalThis.navigator ??= window.navigator
// React DOM looks for a browser as it loads.
const { createRoot } = await import('react-dom/client')

function Recipe() {
  const { stream, submit, status } = useStreamedObject({ schema, api })
  return (
    <>
      <button type="button" onClick={() => submit({ dish: 'soup' })}>
        {status}
      </button>
      |<StreamingField from={stream} path="title" as="h1" placeholder="…" />|
      <StreamingList from={stream} path="steps" as="ol">
        {(step) => <StreamingField from={step} as="li" />}
      </StreamingList>
    </>
  )
}

// The body also holds the live region that announces the answer's end.
const main = document.body.appendChild(document.createElement('main'))

/** The page's text once it matches, or after half a minute. */
async function textWhen(pattern: RegExp): Promise<string> {
  for (let tries = 0; tries < 3000 && !pattern.test(main.textContent); tries++) {
    await setTimeout(10)
  }
  return main.textContent
}

createRoot(main).render(<Recipe />)
const before = await textWhen(/idle/)
document.querySelector('button').click()
const during = await textWhen(/streaming.*Chop the/)
finish()
report([before, during, await textWhen(/complete/)])

export function Mistake({ stream }: { stream: StreamOf<typeof schema> }) {
  // @ts-expect-error There is no such path.
  return <StreamingField from={stream} path="titel" />
}
