import { setTimeout as sleep } from 'node:timers/promises'
import { now, PACE } from '../../tests/redis/answer.js'
import { countCommands, startRedis, startServer } from '../../tests/redis/processes.js'
import { figure, under } from '../figures.js'
import { listen } from '../resume/listen.js'

const CASES = [
  { name: '`toResponse`, not resumable', isPlain: true },
  { name: 'nobody resumes' },
  { name: 'one in ten resumes on the other server', resumeEvery: 10 },
]

async function readRedis(redis) {
  const info = await redis.cli('info')
  const read = (name) => Number(RegExp(`^${name}:(.+)`, 'm').exec(info)[1])
  const seconds = read('used_cpu_sys') + read('used_cpu_user')
  return { seconds, bytes: read('used_memory'), commands: await countCommands(redis) }
}

async function heapOf(servers) {
  const reports = await Promise.all(servers.map((server) => server.report()))
  return reports.reduce((sum, { heap }) => sum + heap, 0)
}

/** Runs `streams` answers at once, and resolves to how many were right and each token's delay. */
async function play(servers, { streams, tokens, isPlain, resumeEvery }, startAt) {
  const delays = []
  const results = await Promise.all(
    Array.from({ length: streams }, (_, index) => {
      // Spread over a second, so that the streams are not in step.
      const order = { tokens, isPlain, startAt: startAt + (index * 997) / streams }
      const [server, other] = index % 2 ? servers : servers.toReversed()
      if (!resumeEvery) return listen(order, server, undefined, delays)
      // In pairs, so that both servers get some.
      const resumes = (index >> 1) % resumeEvery === 0
      return resumes ? listen(order, server, other, delays) : listen(order, server, undefined, [])
    }),
  )
  return { right: results.filter(Boolean).length, delays: Float64Array.from(delays).sort() }
}

async function run(load) {
  const { streams, tokens } = load
  const redis = await startRedis()
  const servers = await Promise.all([1, 2].map(() => startServer('ioredis', [redis])))
  // Time for all to connect before the first token is due.
  const soon = () => now() + 500 + streams * 2
  try {
    await play(servers, { ...load, streams: 20, tokens: 50 }, soon())
    const before = await readRedis(redis)
    const { right, delays } = await play(servers, load, soon())
    const after = await readRedis(redis)

    // In a run of its own, since collecting garbage would show as delay.
    const idle = await heapOf(servers)
    const startAt = soon()
    const playing = play(servers, load, startAt)
    await sleep(startAt + tokens * PACE * 0.9 - now())
    const heap = (await heapOf(servers)) - idle
    await playing

    return {
      right,
      p50: delays[Math.floor(delays.length * 0.5)],
      p99: delays[Math.floor(delays.length * 0.99)],
      heap: heap / streams / 1000,
      stored: Math.max(0, after.bytes - before.bytes) / streams / 1000,
      commands: (after.commands - before.commands) / (streams * tokens),
      core: (100 * (after.seconds - before.seconds)) / ((tokens * PACE) / 1000),
    }
  } finally {
    await Promise.all([...servers, redis].map((each) => each.close()))
  }
}

export async function measure({ quick }) {
  const size = quick ? { streams: 60, tokens: 200 } : { streams: 1000, tokens: 1000 }
  const runs = []
  for (const each of CASES) runs.push({ ...each, ...(await run({ ...size, ...each })) })
  const row = (name, key, needsRedis) => [
    name,
    ...runs.map((run) => (needsRedis && run.isPlain ? '' : figure(run[key]))),
  ]
  return {
    tables: {
      resume: [
        [
          `${figure(size.streams)} streams of ${figure(size.tokens)} tokens`,
          ...runs.map(({ name }) => name),
        ],
        row('Answers that were right', 'right'),
        row('Delay of a token at p50, ms', 'p50'),
        row('Delay of a token at p99, ms', 'p99'),
        row('Server heap per running stream, kB', 'heap'),
        row('Redis memory per finished stream, kB', 'stored', true),
        row('Redis commands per token', 'commands', true),
        row('Redis’s use of one core, %', 'core', true),
      ],
    },
    targets: [under('Redis commands per token, when nobody resumes', runs[1].commands, 0.5, '')],
    // The table above has that figure, and a page gives each once.
    unwritten: ['resume-targets'],
    failures: runs
      .filter(({ right }) => right < size.streams)
      .map(({ name, right }) => `${name}: only ${right} of ${size.streams} answers were right.`),
  }
}
