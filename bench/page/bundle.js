import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

// An alias is resolved from the root, so every contender gets the same copy.
const SHARED = { react: 'react', zod: 'zod', fieldstream: 'fieldstream' }

/** A page's script and styles, built for production. `input` is esbuild's `entryPoints` or `stdin`. */
export async function bundleBuilt(input) {
  const { outputFiles } = await build({
    ...input,
    alias: SHARED,
    // The repository's own tsconfig leads to the source, and users get dist/.
    tsconfigRaw: {},
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    define: { 'process.env.NODE_ENV': '"production"' },
    jsx: 'automatic',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    outfile: 'page.js',
    write: false,
  })
  const textOf = (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text
  return { script: textOf('.js'), styles: textOf('.css') }
}
