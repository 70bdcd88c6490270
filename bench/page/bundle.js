import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

/** A page's script and styles, built for production. `input` is esbuild's `entryPoints` or `stdin`. */
export async function bundle(input) {
  const { outputFiles } = await build({
    ...input,
    absWorkingDir: fileURLToPath(new URL('../..', import.meta.url)),
    // An alias is resolved from the root, so every contender gets the same copy.
    alias: {
      react: 'react',
      zod: 'zod',
      'fieldstream/styles.css': './packages/react/src/styles.css',
    },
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
