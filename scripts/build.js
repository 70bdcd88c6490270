// Builds dist/: one readable module for each source file, so that bundlers drop what is not used.
import { execSync } from 'node:child_process'
import { copyFileSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
rmSync('dist', { recursive: true, force: true })
execSync('npm exec --no -- tsc -p tsconfig.build.json', { stdio: 'inherit' })
copyFileSync('packages/react/src/styles.css', 'dist/styles.css')
