import { fileURLToPath } from 'node:url'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const root = fileURLToPath(new URL('..', import.meta.url))

/**
 * What an app's bundle gains from `code`, without React and zod: kilobytes `gzipped`, and the
 * minified bytes of each file in `inputs`. Nothing is split off, so a lazy import counts too.
 */
export async function weigh(code, folder = '.') {
  const { outputFiles, metafile } = await build({
    stdin: { contents: code, resolveDir: `${root}/${folder}` },
    absWorkingDir: root,
    // Not the repository's own, whose paths lead to the source. Users get dist/.
    tsconfigRaw: {},
    external: ['react', 'react-dom', 'zod'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    write: false,
  })
  const [{ inputs }] = Object.values(metafile.outputs)
  return { gzipped: gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000, inputs }
}
