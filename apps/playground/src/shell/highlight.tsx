import type { ReactNode } from 'react'
import { parse } from 'sugar-high/core'
import { lang, languages } from 'sugar-high/lang'

/** Code in colour, for the `highlight` prop. An unknown language stays plain. */
export function highlight(code: string, language = ''): ReactNode {
  const known = languages.find(({ id }) => id === lang(language))
  if (!known) return code
  return parse(code, known.config).lines.map(({ tokens }, line) => [
    line > 0 && '\n',
    tokens.map(({ type, value }, index) => (
      <span key={index} className={`tok-${type}`}>
        {value}
      </span>
    )),
  ])
}
