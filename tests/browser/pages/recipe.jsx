import { StreamingField, StreamingList, useStreamedObject } from 'fieldstream/react'
import { useEffect } from 'react'
import { createRoot } from 'react-dom/client'

/** The test writes the model's text to `window.model`. */
const source = () =>
  new ReadableStream({
    start(controller) {
      window.model = controller
    },
  })

function Recipe() {
  const { stream, submit, status } = useStreamedObject({ source })
  useEffect(() => void submit(), [submit])
  return (
    <article id="owner" data-status={status}>
      <StreamingField from={stream} path="title" as="h1" id="title" />
      <StreamingList from={stream} path="steps" as="ol" id="steps">
        {(step, index) => <StreamingField from={step} as="li" id={`step-${index}`} />}
      </StreamingList>
      <StreamingField from={stream} path="note" as="p" id="note" />
    </article>
  )
}

createRoot(document.querySelector('main')).render(<Recipe />)
