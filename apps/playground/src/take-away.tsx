import { type ReactNode, useState } from 'react'
import type { Compiled } from './schema/compiled.ts'
import { componentSource } from './schema/component-source.ts'
import { type Copy, CopyDialog } from './shell/copy-dialog.tsx'
import { Icon } from './shell/icon.tsx'
import { writeLink } from './storage/link.ts'
import type { Work } from './storage/work.ts'

/** The buttons that copy a component for the schema, and a link to the work. */
export function TakeAway({ work, compiled }: { work: Work; compiled: Compiled }): ReactNode {
  const { schema, module } = compiled
  const [copy, setCopy] = useState<Copy>()

  function copyComponent(): void {
    if (!schema || !module) return
    const hint = 'Save it as a .tsx file. It posts to /api/answer, and draws the reply as it comes.'
    setCopy({ title: 'React component', hint, text: componentSource(schema, module, work.coerces) })
  }

  async function copyLink(): Promise<void> {
    const hint =
      'The link itself holds the schema, the output and the settings. Nothing is uploaded.'
    setCopy({ title: 'Link', hint, text: new URL(await writeLink(work), location.href).href })
  }

  return (
    <>
      <button type="button" disabled={!schema} onClick={copyComponent}>
        <Icon name="Code" />
        <span>Copy component</span>
      </button>
      <button type="button" onClick={copyLink}>
        <Icon name="Share" />
        <span>Share</span>
      </button>
      {copy && <CopyDialog copy={copy} onClose={() => setCopy(undefined)} />}
    </>
  )
}
