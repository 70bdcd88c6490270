import { fork } from 'node:child_process'
import { once } from 'node:events'
import { loadavg } from 'node:os'
import { parseArgs } from 'node:util'
import { toMarkdown } from './figures.js'

const SECTIONS = ['parse']

async function runSection(name, options) {
  const child = fork(new URL('section.js', import.meta.url), [name, JSON.stringify(options)], {
    execArgv: [...process.execArgv, '--expose-gc'],
  })
  let result
  child.on('message', (message) => {
    result = message
  })
  const [code] = await once(child, 'close')
  if (code !== 0) throw new Error(`The ${name} benchmark failed.`)
  return result
}

const { values, positionals } = parseArgs({
  options: { quick: { type: 'boolean' } },
  allowPositionals: true,
})
console.log(`Load average ${loadavg()[0]}`)
const targets = []
for (const name of positionals.length ? positionals : SECTIONS) {
  const result = await runSection(name, values)
  for (const table of Object.values(result.tables)) console.log(`\n${toMarkdown(table)}`)
  targets.push(...result.targets)
}
console.log(`\n${toMarkdown([['Measure (worst shape)', 'measured', 'target', ''], ...targets])}`)
