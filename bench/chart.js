const COLOURS = ['#2f7ed8', '#e8833a', '#3a9d6b']
const [WIDTH, LEFT, RIGHT, TOP, ROW] = [840, 340, 810, 64, 30]

const STYLE = `<style>
    svg { font: 13px system-ui, sans-serif; color: #1f2328 }
    text { fill: currentColor; dominant-baseline: middle }
    line { stroke: currentColor; opacity: 0.15 }
    rect { fill: #fff }
    @media (prefers-color-scheme: dark) { svg { color: #e6edf3 } rect { fill: #0d1117 } }
  </style>`

/** A dot plot of `times`, `{ [contender]: milliseconds for each of series }`, on a log scale. */
export function drawChart({ title, series, times }) {
  const rows = Object.entries(times).sort(([, a], [, b]) => Math.max(...a) - Math.max(...b))
  const powers = Object.values(times).flat().map(Math.log10)
  const [low, high] = [Math.floor(Math.min(...powers)), Math.ceil(Math.max(...powers))]
  const x = (power) => Math.round(LEFT + ((power - low) / (high - low)) * (RIGHT - LEFT))
  const bottom = TOP + rows.length * ROW
  const dot = (cx, cy, index) => `<circle cx="${cx}" cy="${cy}" r="5" fill="${COLOURS[index]}"/>`

  const legend = series.flatMap((name, index) => [
    dot(LEFT + index * 80, 46, index),
    `<text x="${LEFT + index * 80 + 10}" y="46">${name}</text>`,
  ])
  const axis = Array.from({ length: high - low + 1 }, (_, step) => low + step).flatMap((power) => [
    `<line x1="${x(power)}" x2="${x(power)}" y1="${TOP}" y2="${bottom}"/>`,
    `<text x="${x(power)}" y="${bottom + 14}" text-anchor="middle">${Number(`1e${power}`)}</text>`,
  ])
  const marks = rows.flatMap(([name, values], row) => {
    const y = TOP + (row + 0.5) * ROW
    const weight = name.startsWith('Fieldstream') ? 'bold' : 'normal'
    return [
      `<text x="${LEFT - 10}" y="${y}" text-anchor="end" font-weight="${weight}">${name}</text>`,
      `<line x1="${LEFT}" x2="${RIGHT}" y1="${y}" y2="${y}"/>`,
      ...values.map((value, index) => dot(x(Math.log10(value)), y + (index - 1) * 5, index)),
    ]
  })
  const parts = [
    `<title>${title}</title>`,
    STYLE,
    '<rect width="100%" height="100%"/>',
    `<text x="${WIDTH / 2}" y="20" text-anchor="middle" font-size="15">${title}</text>`,
    ...legend,
    ...axis,
    ...marks,
  ]
  const size = `width="${WIDTH}" viewBox="0 0 ${WIDTH} ${bottom + 32}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n  ${parts.join('\n  ')}\n</svg>\n`
}
