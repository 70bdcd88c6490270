import { StreamingField, StreamingList } from 'fieldstream/react'
import { memo, type ReactNode, useSyncExternalStore } from 'react'
import type { Turn } from './answer-schema.ts'

function Ending({ stream }: Pick<Turn, 'stream'>): ReactNode {
  const error = useSyncExternalStore(stream.subscribe, () => stream.error)
  if (error?.code === 'aborted') return <p className="hint">Stopped.</p>
  return error && <p role="alert">{error.message}</p>
}

/** One question and its answer. It renders once: each field inside it subscribes by itself. */
export const Message = memo(function Message({ question, stream }: Turn): ReactNode {
  return (
    <article>
      <h2 className="question">{question}</h2>
      <StreamingField from={stream} path="text" as="p" smooth />
      <StreamingList from={stream} path="cards" as="ul" className="cards">
        {(card) => (
          <li>
            <StreamingField from={card} path="title" as="strong" />
            <StreamingField from={card} path="body" as="p" />
          </li>
        )}
      </StreamingList>
      <StreamingList from={stream} path="tables">
        {(table) => (
          <table data-fieldstream="table">
            <thead>
              <StreamingList from={table} path="columns" as="tr">
                {(column) => <StreamingField from={column} as="th" scope="col" />}
              </StreamingList>
            </thead>
            <StreamingList from={table} path="rows" as="tbody">
              {(row) => (
                <StreamingList from={row} as="tr">
                  {(cell) => <StreamingField from={cell} as="td" />}
                </StreamingList>
              )}
            </StreamingList>
          </table>
        )}
      </StreamingList>
      <Ending stream={stream} />
    </article>
  )
})
