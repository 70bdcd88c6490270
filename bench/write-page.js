import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem, type } from 'node:os'
import { drawChart } from './chart.js'
import { toMarkdown } from './figures.js'
import manifest from './package.json' with { type: 'json' }

const PAGES = ['performance', 'resuming'].map(
  (name) => new URL(`../docs/${name}.md`, import.meta.url),
)
const CHART = new URL('../docs/performance.svg', import.meta.url)

function describeSetup() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`
  const packages = Object.entries(manifest.dependencies).map((each) => `\`${each.join('@')}\``)
  return [
    `- Hardware: ${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${memory}.`,
    `- System: ${type()} ${process.arch}, Node ${process.versions.node}.`,
    `- Packages: ${packages.join(', ')}.`,
  ].join('\n')
}

/** Puts each table between its `<!-- name -->` and `<!-- /name -->` in its page, and draws the chart. */
export function writePage(tables, chart) {
  const blocks = Object.entries(tables).map(([name, table]) => [name, toMarkdown(table)])
  for (const [name, block] of [['setup', describeSetup()], ...blocks]) {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`]
    const file = PAGES.find((each) => readFileSync(each, 'utf8').includes(open))
    const page = file ? readFileSync(file, 'utf8') : ''
    const [start, end] = [page.indexOf(open), page.indexOf(close)]
    if (start < 0 || end < start) throw new Error(`No page of figures has ${open} … ${close}.`)
    writeFileSync(file, `${page.slice(0, start)}${open}\n\n${block}\n\n${page.slice(end)}`)
  }
  if (chart) writeFileSync(CHART, drawChart(chart))
}
