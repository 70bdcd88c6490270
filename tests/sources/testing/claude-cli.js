// Stands in for the CLI that the Agent SDK starts, which would reach for more than its base URL.
// It prints the lines of MESSAGES when it is asked something, and then waits if it has no result.
import { createInterface } from 'node:readline'

const messages = JSON.parse(process.env.MESSAGES)
const print = (message) => console.log(JSON.stringify(message))

for await (const line of createInterface({ input: process.stdin })) {
  const { type, request_id } = JSON.parse(line)
  if (type === 'control_request') {
    print({ type: 'control_response', response: { subtype: 'success', request_id, response: {} } })
  }
  if (type === 'user') messages.forEach(print)
}
