import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

// An alias is resolved from the root, so every contender gets the same copy.
const SHARED = { react: 'react', zod: 'zod' }

/** A page's script and styles, built for production. `input` is esbuild's `entryPoints` or `stdin`. */
export async function bundle(input) {
  const { outputFiles } = await build({
    alias: { ...SHARED, 'fieldstream/styles.css': './packages/react/src/styles.css' },
    ...input,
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

/** The same from dist/, as users get it. The repository's own tsconfig leads to the source. */
export function bundleBuilt(input) {
  return bundle({ ...input, tsconfigRaw: {}, alias: { ...SHARED, fieldstream: 'fieldstream' } })
}
