/** @jest-environment jsdom */
import { expect, test } from '@jest/globals'
import { render, screen } from '@testing-library/react'
import { StreamingMarkdown, useStreamedObject } from 'fieldstream/react'

function Answer() {
  const { stream } = useStreamedObject({ initial: '{"body":"**Fish &amp; chips**"}' })
  return <StreamingMarkdown from={stream} path="body" />
}

test('an answer fills in', async () => {
  render(<Answer />)
  expect((await screen.findByText('Fish & chips')).localName).toBe('strong')
})
