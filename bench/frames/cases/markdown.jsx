import { StreamingCode, StreamingMarkdown } from 'fieldstream/react'

const inJson = (text) => JSON.stringify(text).slice(1, -1)

const Markdown = ({ stream }) => <StreamingMarkdown from={stream} path="body" />
const Code = ({ stream }) => <StreamingCode from={stream} path="body" />

const textCase = (View, start, row) => ({
  View,
  start: `{"body":"${inJson(start)}`,
  row: (index) => inJson(row(index)),
})

const codeLine = (index) => `  const result${index} = await measure(items[${index}], "warm")\n`

/** Ten lines that each draw a line or more. */
const PROSE = [
  (index) => `\n## Part ${index}\n\n`,
  (index) => `The river rose **${index} cm** that morning, as [the log](/log/${index}) shows.\n\n`,
  (index) => `- Check \`gauge${index}\` first\n`,
  (index) => `- Then *compare* it with ${index}\n\n`,
  (index) => `> Nobody had seen ${index} before.\n\n`,
  (index) => `\`\`\`js\n${codeLine(index)}`,
  (index) => `${codeLine(index)}\`\`\`\n\n`,
  (index) => `| Day ${index} | Level |\n| --- | ---: |\n`,
  (index) => `| Monday | ${index} |\n\n`,
  (index) => `By evening it had fallen to ${index} again, and the market opened.\n`,
]

export const cases = {
  StreamingCode: textCase(Code, '', codeLine),
  'StreamingMarkdown, one list': textCase(
    Markdown,
    '',
    (index) => `${index + 1}. Check **gauge ${index}** by the river\n`,
  ),
  'StreamingMarkdown, one fence': textCase(Markdown, '```js\n', codeLine),
  'StreamingMarkdown, one table': textCase(
    Markdown,
    '| Id | Name | Price | Note |\n| --- | --- | ---: | --- |\n',
    (index) => `| ${index} | Garden engine | ${index % 97}.50 | ships **today** |\n`,
  ),
  'StreamingMarkdown, mixed prose': textCase(Markdown, '', (index) =>
    PROSE[index % PROSE.length](index),
  ),
}
