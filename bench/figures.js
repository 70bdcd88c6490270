/** Three significant digits, with no exponent. */
export const figure = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 })

const verdict = (isMet) => (isMet ? 'met' : '**missed**')

/** A row of the table of targets, for a ratio that has none. */
export function ratio(measure, measured) {
  return [measure, `${figure(measured)}×`, '', '']
}

/** A row of the table of targets, for a ratio that must reach `target`. */
export function atLeast(measure, measured, target) {
  return [measure, `${figure(measured)}×`, `${target}×`, verdict(measured >= target)]
}

/** A row of the table of targets, for a figure that must stay under `target`. */
export function under(measure, measured, target, unit) {
  return [measure, figure(measured) + unit, `under ${target}${unit}`, verdict(measured < target)]
}

/** A table with a row for each name in `results`, and a column for each of its numbers. */
export function tableOf(head, results) {
  return [head, ...Object.entries(results).map(([name, row]) => [name, ...row.map(figure)])]
}

/** Markdown that reads well in a terminal too. The first row is the head. */
export function toMarkdown([head, ...rows]) {
  const widths = head.map((_, i) => Math.max(3, ...[head, ...rows].map((row) => row[i].length)))
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (i ? ':' : '-'))
  const pad = (cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))
  return [head, rule, ...rows].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n')
}
