import { StreamingField, useStreamedObject } from 'fieldstream/react'
import { StrictMode, useState } from 'react'
import { createRoot } from 'react-dom/client'

function Answer() {
  const { stream, status, isReconnecting, submit, stop } = useStreamedObject({
    api: '/api/answer',
    headers: { 'x-user': 'ada' },
    resume: 'answer',
  })
  return (
    <>
      <button type="button" onClick={() => submit({})}>
        Ask
      </button>
      <button type="button" onClick={stop}>
        Stop
      </button>
      <p id="status">{isReconnecting ? 'reconnecting' : status}</p>
      <StreamingField from={stream} path="text" as="p" id="text" />
    </>
  )
}

function Page() {
  const [isShown, setShown] = useState(true)
  return (
    <>
      <button type="button" onClick={() => setShown(!isShown)}>
        Toggle
      </button>
      {isShown && <Answer />}
    </>
  )
}

createRoot(document.querySelector('main')).render(
  <StrictMode>
    <Page />
  </StrictMode>,
)
