import { once } from 'node:events'
import { Cluster, Redis } from 'ioredis'
import { createClient, createCluster } from 'redis'

export const LIBRARIES = ['redis', 'ioredis']

const host = '127.0.0.1'

/** A connected client of `library`, with its defaults. More than one port is a cluster. */
export async function connect(library, ports) {
  const isCluster = ports.length > 1
  const nodes = ports.map((port) => ({ host, port }))
  // Both report each failed reconnection as an event, which must have a listener.
  const ignore = () => {}
  if (library === 'ioredis') {
    const client = (isCluster ? new Cluster(nodes) : new Redis(nodes[0])).on('error', ignore)
    await once(client, 'ready')
    return { client, close: () => client.disconnect() }
  }
  const rootNodes = nodes.map((socket) => ({ socket }))
  const client = isCluster ? createCluster({ rootNodes }) : createClient(rootNodes[0])
  await client.on('error', ignore).connect()
  return { client, close: () => client.destroy() }
}
