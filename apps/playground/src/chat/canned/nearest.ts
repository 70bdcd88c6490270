import { SCRIPTS, type Script } from './scripts.ts'

const FILLER = /^(the|and|what|will|how|for|you|can|with|ways|three|through|write|compare)$/

/** The first letters of each word that says something, so that "saving" meets "savings". */
function stemsOf(text: string): Set<string> {
  const words = text.toLowerCase().match(/[\p{L}\d]{3,}/gu) ?? []
  return new Set(words.filter((word) => !FILLER.test(word)).map((word) => word.slice(0, 4)))
}

/** The canned turn that shares the most words with `question`. */
export function nearestScript(question: string): Script {
  const asked = [...stemsOf(question)]
  function shared(script: Script): number {
    const known = stemsOf(`${script.question} ${script.topics}`)
    return asked.filter((stem) => known.has(stem)).length
  }
  return SCRIPTS.reduce((best, script) => (shared(script) > shared(best) ? script : best))
}
