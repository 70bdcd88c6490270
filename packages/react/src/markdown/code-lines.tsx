import { createLineGrouper } from '@fieldstream/view'
import { memo, type ReactNode, useState } from 'react'

/** Draws whole lines of code, newlines included. Where it gives `undefined`, they stay plain. */
export type Highlight = (lines: string, language: string | undefined) => ReactNode

interface LinesProps {
  text: string
  language?: string | undefined
  highlight: Highlight | undefined
}

function Lines({ text, language, highlight }: LinesProps): ReactNode {
  try {
    return highlight?.(text, language) ?? text
  } catch (error) {
    // Highlighters throw on a language that they lack, and the model chooses the language.
    console.error(error)
    return text
  }
}

/** A `highlight` written inline is new at each render, and that is no reason to call it again. */
const KeptLines = /* @__PURE__ */ memo(
  Lines,
  (before, after) =>
    before.text === after.text &&
    before.language === after.language &&
    !before.highlight === !after.highlight,
)

/** Code in groups of lines, so that those that are finished cost nothing in later frames. */
export function CodeLines({
  text,
  language,
  highlight,
  isOpen,
}: LinesProps & { isOpen?: boolean | undefined }): ReactNode {
  const [groupLines] = useState(createLineGrouper)
  return groupLines(text).map((group, index, groups) => {
    const isFinished = group && !(isOpen && index === groups.length - 1)
    const lines = (
      <KeptLines
        key={index}
        text={group}
        language={language}
        highlight={isFinished ? highlight : undefined}
      />
    )
    if (groups.length === 1) return lines
    return (
      <span key={lines.key} data-fieldstream="lines">
        {lines}
      </span>
    )
  })
}
