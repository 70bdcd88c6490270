/** What the words before a piece of JSON say it is. */
export type Introduction =
  /** The model takes back what it wrote before, or calls this its final answer. */
  | 'correction'
  | 'answer'
  /** Not an example, but no claim against another answer. */
  | 'result'
  | 'plain'
  /** Something that one might use as well, or instead. */
  | 'alternative'
  | 'example'
  /** A first try, which a later one is meant to follow. */
  | 'draft'

/** The first that matches the sentence before the JSON decides. */
const CUES: [Introduction, RegExp][] = [
  [
    'draft',
    /<(\w+_)?(draft|plan|note|attempt)|^\W*draft|(first|initial) (draft|guess|try|attempt)/,
  ],
  [
    'example',
    /example|instance|sample|template|(this|following) format|an? (wrong|bad|in(correct|valid))|例|ejemplo|exempl|beispiel|пример/,
  ],
  [
    'alternative',
    /alternativ|^\W*or\b|\b(if|another|option|originally|previously)\b|you (can|could|m)|或者|如果/,
  ],
  [
    'correction',
    /\b(correct(ed|ion)?|fixed|revis(ed|ion)|updated|amended|(assistant)?final|should (be|read|have been))\b|corr[ei]g|korr|исправ|[更修订訂]正|正确|最[终終]|수정|최종/,
  ],
  ['answer', /(answer|verdict|答案)\W*(is\W*)?$|\bmy \w+\W*(is\W*)?$/],
  ['result', /result|output|actual|answer|结果/],
]
/** Words that take back an answer, wherever they stand after it. */
const RETRACTION =
  /(^|[.!?\n])[\s*_]{0,9}(wait|oops|sorry|actually|hold on|no,|apolog|correction)|\b(my (mistake|apolog)|i (apolog|made an? |missed|forgot|left out)|(that|this)('s| is| was) (wrong|incorrect|not (right|correct)))|抱歉|等等|不对/

/** How `prose` introduces what follows it. `standsApart`: that is no part of a sentence. */
export function introductionIn(prose: string, standsApart: boolean): Introduction {
  const words = prose.toLowerCase().replaceAll('e.g.', 'example')
  const sentences = words.split(/[.!?]\s|[。\n]/).filter((each) => /\p{L}/u.test(each))
  const sentence = sentences.at(-1)?.slice(-120) ?? ''
  const introduction = CUES.find(([, cue]) => cue.test(sentence))?.[0] ?? 'plain'
  return standsApart && !isAside(introduction) && retracts(words) ? 'correction' : introduction
}

/** Whether `prose` takes back the answer before it. */
export function retracts(prose: string): boolean {
  return RETRACTION.test(prose.toLowerCase())
}

/** Whether what is introduced so is not offered as the answer. */
export function isAside(introduction: Introduction): boolean {
  return introduction === 'alternative' || introduction === 'example' || introduction === 'draft'
}

/** Whether the prose alone makes a `later` piece of JSON the answer in place of the `earlier`. */
export function outranks(later: Introduction, earlier: Introduction): boolean {
  if (later === 'correction' || earlier === 'draft') return true
  if (later === 'answer') return earlier !== 'answer' && earlier !== 'correction'
  return later === 'result' && earlier === 'example'
}
