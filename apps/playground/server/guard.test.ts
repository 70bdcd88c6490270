import { expect, test } from 'vitest'
import { refusalOf } from './guard.ts'

const refusal = (remoteAddress, host, origin) =>
  refusalOf({ socket: { remoteAddress }, headers: { host, origin } })

test.each([
  ['127.0.0.1', '127.0.0.1:5173', undefined],
  ['::ffff:127.0.0.1', 'localhost:5173', 'http://localhost:5173'],
  ['::1', '[::1]:5173', 'http://[::1]:5173'],
])('answers %s at %s from %s', (...request) => {
  expect(refusal(...request)).toBeUndefined()
})

test.each([
  ['192.0.2.7', 'localhost:5173', undefined, 'only on this computer'],
  ['127.0.0.1', 'localhost.example.com', undefined, 'only on this computer'],
  ['127.0.0.1', undefined, undefined, 'only on this computer'],
  ['127.0.0.1', 'localhost:5173', 'http://localhost:3000', 'other origins'],
  ['127.0.0.1', 'localhost:5173', 'null', 'other origins'],
])('refuses %s at %s from %s', (address, host, origin, words) => {
  expect(refusal(address, host, origin)).toContain(words)
})
