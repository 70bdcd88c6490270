import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { transformAsync } from '@babel/core'
import { render, screen } from '@testing-library/react'
import compiler from 'babel-plugin-react-compiler'
import * as React from 'react'
import * as jsx from 'react/jsx-runtime'
import { expect, test } from 'vitest'
import * as fieldstream from './index.ts'
import { finish, frame, write } from './testing/frames.ts'
import { fakeModel, recipe } from './testing/model.ts'

const esbuild = createRequire(import.meta.url).resolve('esbuild/bin/esbuild')

const APP = `
import { StreamingField, StreamingList, useStreamedField, useStreamedObject } from 'fieldstream'

function Step({ step }) {
  const { value, status } = useStreamedField(step, 'text')
  return <li>{value}:{status}</li>
}

export function Fields({ options }) {
  const { stream, submit, status } = useStreamedObject(options)
  return (
    <button onClick={() => submit()}>
      {status}|<StreamingField from={stream} path="title" />|
      <StreamingList from={stream} path="steps">{(step) => <Step step={step} />}</StreamingList>
    </button>
  )
}

export function Whole({ options }) {
  const answer = useStreamedObject(options)
  return (
    <button onClick={() => answer.submit()}>{answer.object?.title}|{answer.result?.serves}</button>
  )
}
`

/** The app's components, as React Compiler rewrites them. */
async function compile() {
  const { code } = await transformAsync(APP, {
    filename: 'app.jsx',
    configFile: false,
    parserOpts: { plugins: ['jsx'] },
    plugins: [[compiler, { panicThreshold: 'all_errors' }]],
  })
  expect(code.match(/_c\(\d+\)/g)).toHaveLength(3)
  // esbuild's JavaScript API does not load under jsdom.
  const script = execFileSync(esbuild, ['--loader=jsx', '--jsx=automatic', '--format=cjs'], {
    input: code,
    encoding: 'utf8',
  })
  const modules = {
    fieldstream,
    'react/jsx-runtime': jsx,
    'react/compiler-runtime': React.__COMPILER_RUNTIME,
  }
  const module = { exports: {} }
  new Function('module', 'require', script)(module, (name) => modules[name])
  return module.exports
}

// React 18 needs the compiler's separate runtime package.
const onReact19 = test.skipIf(!React.__COMPILER_RUNTIME)

onReact19('compiled components follow each field, and each new stream', async () => {
  const { Fields } = await compile()
  const { source, requests } = fakeModel()
  const { container } = render(<Fields options={{ schema: recipe, source }} />)
  await frame(() => screen.getByRole('button').click())
  await write(requests[0], '{"title":"Soup","steps":[{"text":"Ch')
  expect(container.textContent).toBe('streaming|Soup|Ch:streaming')
  await write(requests[0], 'op"}')
  expect(container.textContent).toBe('streaming|Soup|Chop:complete')
  await frame(() => screen.getByRole('button').click())
  await finish(requests[1], '{"title":"Pie","steps":[]}')
  expect(container.textContent).toBe('complete|Pie|')
})

onReact19('a compiled component that reads `object` follows it', async () => {
  const { Whole } = await compile()
  const { source, requests } = fakeModel()
  const { container } = render(<Whole options={{ schema: recipe, source }} />)
  await frame(() => screen.getByRole('button').click())
  await write(requests[0], '{"title":"So')
  await write(requests[0], 'up')
  expect(container.textContent).toBe('Soup|')
  await finish(requests[0], '","steps":[]}')
  expect(container.textContent).toBe('Soup|2')
})
