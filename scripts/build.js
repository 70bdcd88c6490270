// Builds dist/: one readable module for each source file, so that bundlers drop what is not used.
import { execSync } from 'node:child_process'
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { privateEntries } from './source-aliases.js'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
rmSync('dist', { recursive: true, force: true })
execSync('npm exec --no -- tsc -p tsconfig.build.json', { stdio: 'inherit' })
copyFileSync('packages/react/src/styles.css', 'dist/styles.css')

for (const name of readdirSync('dist', { recursive: true })) {
  if (!/\.(js|ts)$/.test(name)) continue
  const file = join('dist', name)
  const code = readFileSync(file, 'utf8').replace(/(?<=['"])@fieldstream\/\w+/g, (entry) =>
    relative(dirname(file), privateEntries[entry]).replaceAll('\\', '/'),
  )
  writeFileSync(file, code)
}
