import { decodeGenerator, encode } from 'gpt-tokenizer/encoding/o200k_base'
import { createDice } from '../documents.js'

/** A seeded chat answer of about `size` characters, cut into tokens as GPT-4o would send it. */
export function createAnswer(size) {
  const { below, words } = createDice(20_240_607)
  const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n')
  const sentence = () => `${words(6)} **${words(2)}** ${words(5)} \`${words(1)}\` ${words(4)}.`
  const section = () => [
    `## ${words(4)}`,
    `${sentence()} ${sentence()} [${words(2)}](https://example.com/${below(1000)}) ${sentence()}`,
    lines(4, (index) => `${index + 1}. *${words(2)}:* ${words(9)}`),
    `\`\`\`js\n${lines(6, (index) => `const item${index} = read("${words(3)}")`)}\n\`\`\``,
    `| Name | Price |\n| --- | ---: |\n${lines(4, () => `| ${words(3)} | ${below(100)} |`)}`,
    `> ${sentence()}`,
  ]
  const blocks = []
  while (blocks.join('\n\n').length < size) blocks.push(...section())
  const text = `${blocks.join('\n\n')}\n\nThe end.`
  return { text, tokens: [...decodeGenerator(encode(text))] }
}
