import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism, cpus, totalmem, type } from 'node:os'
import { drawChart } from './chart.js'
import { toMarkdown } from './figures.js'
import manifest from './package.json' with { type: 'json' }

const PAGE = new URL('../docs/performance.md', import.meta.url)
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

/** Puts each table between its `<!-- name -->` and `<!-- /name -->` in the page, and draws the chart. */
export function writePage(tables, chart) {
  const blocks = Object.entries(tables).map(([name, table]) => [name, toMarkdown(table)])
  let page = readFileSync(PAGE, 'utf8')
  for (const [name, block] of [['setup', describeSetup()], ...blocks]) {
    const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`]
    const [start, end] = [page.indexOf(open), page.indexOf(close)]
    if (start < 0 || end < start) throw new Error(`docs/performance.md has no ${open} … ${close}.`)
    page = `${page.slice(0, start)}${open}\n\n${block}\n\n${page.slice(end)}`
  }
  writeFileSync(PAGE, page)
  if (chart) writeFileSync(CHART, drawChart(chart))
}
