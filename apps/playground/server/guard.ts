import type { IncomingMessage } from 'node:http'

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i
const LOOPBACK_ADDRESS = /^(::1$|(::ffff:)?127\.)/

/**
 * Why a request may not be answered, if it may not. The server spends its owner's keys, so neither
 * another machine nor another site open in the same browser may use it.
 */
export function refusalOf({ headers, socket }: IncomingMessage): string | undefined {
  const { host = '', origin } = headers
  if (!LOOPBACK_ADDRESS.test(socket.remoteAddress ?? '') || !LOOPBACK_HOST.test(host)) {
    return 'The playground answers only on this computer, at localhost or 127.0.0.1.'
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    return 'The playground does not answer pages from other origins.'
  }
}
