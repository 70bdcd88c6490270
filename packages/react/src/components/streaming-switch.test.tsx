import { render } from '@testing-library/react'
import { createStream } from 'fieldstream'
import { lazy, useEffect, useState } from 'react'
import { renderToString } from 'react-dom/server'
import * as v from 'valibot'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { StreamingField, StreamingList, StreamingSwitch, useStreamedField } from '../index.ts'
import { finish, frame, write } from '../testing/frames.ts'
import { renderCounter } from '../testing/renders.ts'

const blocks = z.array(
  z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string() }),
    z.object({ type: z.literal('textbox'), body: z.string() }),
  ]),
)
const opaque = v.array(v.object({ type: v.string(), body: v.string() }))

const Text = ({ field }) => <StreamingField from={field} path="body" as="p" />
const Box = ({ field }) => <StreamingField from={field} path="body" as="pre" />

const page = (stream, props = {}) => (
  <StreamingList from={stream}>
    {(block) => (
      <StreamingSwitch
        from={block}
        on="type"
        cases={{ text: Text, textbox: Box }}
        placeholder={<i>…</i>}
        fallback={<b>?</b>}
        {...props}
      />
    )}
  </StreamingList>
)

function setUp(schema, props) {
  const stream = createStream({ schema })
  const { container, rerender } = render(page(stream, props))
  const shown = () => [...container.firstChild.children].map((it) => it.localName + it.textContent)
  return { stream, shown, rerender }
}

/** React reports what a boundary has caught, to the console and to the window. */
function allowCaughtErrors() {
  const quiet = (event) => event.preventDefault()
  window.addEventListener('error', quiet)
  onTestFinished(() => window.removeEventListener('error', quiet))
  vi.mocked(console.error).mockImplementation(() => {})
  return () => vi.mocked(console.error).mockClear()
}

describe.each([
  ['a union', blocks],
  ['a schema with no shape', opaque],
  ['no schema', undefined],
])('with %s', (_, schema) => {
  test('waits for the whole tag, wherever it stands', async () => {
    const { stream, shown } = setUp(schema)
    await write(stream, '[{"type":"text')
    expect(shown()).toEqual(['i…'])
    await write(stream, 'box","body":"A')
    expect(shown()).toEqual(['preA'])
    await write(stream, '"},{"body":"B",')
    expect(shown()).toEqual(['preA', 'i…'])
    await write(stream, '"type":"text",')
    expect(shown()).toEqual(['preA', 'pB'])
  })

  test.each(['"video"', '"constructor"', '"__proto__"'])(
    'the tag %s gets the fallback at once, and spares its siblings',
    async (tag) => {
      const { stream, shown } = setUp(schema)
      await write(stream, `[{"type":"text","body":"A"},{"type":${tag},"body":"x`)
      expect(shown()).toEqual(['pA', 'b?'])
      await finish(stream, '"},{"type":"text","body":"C"}]')
      expect(shown()).toEqual(['pA', 'b?', 'pC'])
    },
  )

  test.each([
    '[{"body":"x"}]',
    '[null]',
    '[{"type":7}]',
    '["text"]',
    '[{"type":["text"]}]',
    '[{"type":"text',
  ])('%s has no tag, and gets the fallback', async (text) => {
    const { stream, shown } = setUp(schema)
    await finish(stream, text)
    expect(shown()).toEqual(['b?'])
  })
})

test.each(['"}]', '","body":7}]', ''])(
  'a case mounts and renders once, though the text ends with %j',
  async (ending) => {
    const { count, take } = renderCounter()
    function Counted({ field }) {
      count('render')
      useEffect(() => count('mount'), [])
      return <Text field={field} />
    }
    const { stream } = setUp(blocks, { cases: { text: Counted } })
    for (const character of '[{"type":"text","body":"Hi') await write(stream, character)
    await finish(stream, ending)
    expect(take()).toEqual({ render: 1, mount: 1 })
  },
)

test('a case written in place keeps its state, and sees its new closure', async () => {
  let mounts = 0
  const props = (word) => ({
    cases: {
      text: () => <p>{`${word} ${useState(() => ++mounts)[0]}`}</p>,
    },
  })
  const { stream, shown, rerender } = setUp(blocks, props('old'))
  await write(stream, '[{"type":"text",')
  rerender(page(stream, props('new')))
  expect(shown()).toEqual(['pnew 1'])
})

test('a case that throws gets the fallback, and another try once it is complete', async () => {
  const forget = allowCaughtErrors()
  function Fussy({ field }) {
    const { value } = useStreamedField(field, 'body')
    if (value !== 'fine') throw new Error(`Not ${value}`)
    return <p>{value}</p>
  }
  const props = {
    cases: { text: Fussy, textbox: Box },
    fallback: ({ error, status }) => <b>{`${error.message}, ${status}`}</b>,
  }
  const { stream, shown, rerender } = setUp(blocks, props)
  await write(stream, '[{"type":"textbox","body":"A"},{"type":"text","body":"fi')
  expect(shown()).toEqual(['preA', 'bNot fi, streaming'])
  await finish(stream, 'ne"},{"type":"text","body":"bad"}]')
  expect(shown()).toEqual(['preA', 'pfine', 'bNot bad, complete'])

  const next = createStream({ schema: blocks })
  next.write(`[${Array(3).fill('{"type":"text","body":"fine"}')}]`)
  rerender(page(next, props))
  expect(shown()).toEqual(['pfine', 'pfine', 'pfine'])
  forget()
})

test('a case that is still loading shows the placeholder', async () => {
  let load: (module: unknown) => void
  const Lazy = lazy(() => new Promise((resolve) => (load = resolve)))
  const { stream, shown } = setUp(blocks, { cases: { text: Text, textbox: Lazy } })
  await write(stream, '[{"type":"text","body":"A"},{"type":"textbox","body":"B')
  expect(shown()).toEqual(['pA', 'i…'])
  await frame(() => load({ default: Box }))
  expect(shown()).toEqual(['pA', 'preB'])
})

test('on a server, a case that throws spares its siblings', () => {
  const stream = createStream({ schema: blocks })
  stream.write('[{"type":"textbox","body":"A"},{"type":"text","body":"Kept"}]')
  function Broken() {
    throw new Error('Broken')
  }
  expect(renderToString(page(stream, { cases: { text: Text, textbox: Broken } }))).toContain('Kept')
})

test('draws a recursive tree as it grows', async () => {
  const node = z.discriminatedUnion('type', [
    z.object({ type: z.literal('text'), body: z.string() }),
    z.object({
      type: z.literal('stack'),
      get children() {
        return z.array(node).optional()
      },
    }),
  ])
  const Stack = ({ field }) => (
    <StreamingList from={field} path="children" as="section">
      {draw}
    </StreamingList>
  )
  const cases = { text: Text, stack: Stack }
  const draw = (field) => <StreamingSwitch from={field} on="type" cases={cases} />
  const stream = createStream({ schema: node })
  const { container } = render(draw(stream))
  const text = '{"type":"stack","children":[{"type":"stack","children":[{"type":"text","body":"De'
  for (const character of text) await write(stream, character)
  expect(container.querySelector('section > section > p').textContent).toBe('De')
})
