import 'fieldstream/styles.css'
import { parseTurn } from 'fieldstream'
import { StreamingTurn, useStreamedTurn } from 'fieldstream/react'
import { StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { schema, tools } from '../turn/schemas.js'

const restore = (saved) => saved && parseTurn(JSON.parse(saved), { tools, schema })

function Chat() {
  const { turn, submit, stop } = useStreamedTurn({ api: '/api/chat', tools, schema })
  const [earlier] = useState(() => restore(localStorage.getItem('turn')))
  return (
    <>
      <button type="button" onClick={() => submit({ question: 'Lisbon or Oslo?' })}>
        Ask
      </button>
      <button type="button" onClick={stop}>
        Stop
      </button>
      <button type="button" onClick={() => localStorage.setItem('turn', JSON.stringify(turn))}>
        Save
      </button>
      <StreamingTurn
        from={earlier ?? turn}
        id="turn"
        fallback={({ code }) => <p id="ending">{code}</p>}
      />
    </>
  )
}

createRoot(document.querySelector('main')).render(
  <StrictMode>
    <Chat />
  </StrictMode>,
)
