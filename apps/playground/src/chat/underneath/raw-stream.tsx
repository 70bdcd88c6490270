import { type ReactNode, useSyncExternalStore } from 'react'
import { Panel, Scroller } from '../../shell/panel.tsx'
import type { Wire } from './wire.ts'

/** The end of the latest answer, as the server sent it. */
export function RawStream({ wire }: { wire: Wire }): ReactNode {
  const text = useSyncExternalStore(wire.subscribe, () => wire.text)
  return (
    <Panel title="The raw stream" className="wire">
      <Scroller>
        <pre>{text.trimEnd() || 'Ask something to see its bytes arrive.'}</pre>
      </Scroller>
    </Panel>
  )
}
