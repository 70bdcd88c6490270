// Builds dist/: one readable module for each source file, so that bundlers drop what is not used.
// An install from git runs this as the `prepare` script of packages/core. As the root's script it
// would ship in the tarball, and npm would warn of it at every install.
import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { buildSync } from 'esbuild'
import { internalMembers } from './internal-members.js'
import { createLowering, lowerDeclarations } from './lower-classes.js'
import { createShortening } from './shorten-members.js'
import { privateEntries } from './source-aliases.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
rmSync('dist', { recursive: true, force: true })
const tsc = ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json']
execFileSync(process.execPath, tsc, { stdio: 'inherit' })
buildSync({
  absWorkingDir: process.cwd(),
  entryPoints: ['packages/react/src/styles.css'],
  bundle: true,
  outfile: 'dist/styles.css',
})

const lower = createLowering()
const shorten = createShortening(internalMembers('dist'))
for (const name of readdirSync('dist', { recursive: true }).sort()) {
  if (!/\.(js|ts)$/.test(name)) continue
  const file = join('dist', name)
  const code = readFileSync(file, 'utf8').replace(/(?<=['"])@fieldstream\/\w+/g, (entry) =>
    relative(dirname(file), privateEntries[entry]).replaceAll('\\', '/'),
  )
  const isCode = name.endsWith('.js')
  writeFileSync(file, isCode ? shorten(file, await lower(file, code)) : lowerDeclarations(code))
}
