import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

// Not minified, and a real file, so that a profile of a run can be read.
await build({
  entryPoints: [here('../packages/core/src/index.ts')],
  outfile: here('dist/fieldstream.js'),
  bundle: true,
  format: 'esm',
  target: 'es2022',
})

/** The core, as a bundler builds it from today's source. */
export const { createStream, parseStream } = await import('./dist/fieldstream.js')
