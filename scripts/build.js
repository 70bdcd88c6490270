// Builds dist/: one readable module for each source file, so that bundlers drop what is not used.
// An install from git runs this as the `prepare` script of packages/core. As the root's script it
// would ship in the tarball, and npm would warn of it at every install.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { compile } from './compile.js'
import { lowerClasses, lowerDeclarations } from './lower-classes.js'
import { privateEntries } from './source-aliases.js'
import { functionsAsArrows, inlineConstants, inlineImportedNumbers } from './top-level.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
rmSync('dist', { recursive: true, force: true })
const legends = compile()
buildSync({
  absWorkingDir: process.cwd(),
  entryPoints: ['packages/react/src/styles.css'],
  bundle: true,
  outfile: 'dist/styles.css',
})

async function finish(file, code) {
  const lowered = await lowerClasses(file, code)
  const read = (path) => readFileSync(join(dirname(file), path), 'utf8')
  const inlined = inlineImportedNumbers(file, inlineConstants(file, lowered), read)
  // The legend is a key to the short names, for whoever reads or debugs the built code.
  return functionsAsArrows(file, inlined) + legends.get(file)
}

for (const name of readdirSync('dist', { recursive: true }).sort()) {
  if (!/\.(js|ts)$/.test(name)) continue
  const file = join('dist', name)
  const code = readFileSync(file, 'utf8').replace(/(?<=['"])@fieldstream\/\w+/g, (entry) =>
    relative(dirname(file), privateEntries[entry]).replaceAll('\\', '/'),
  )
  writeFileSync(file, name.endsWith('.js') ? await finish(file, code) : lowerDeclarations(code))
}
