// Runs `npm ci` in a folder (the root by default) unless its lock file is installed already.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))
const folder = resolve(root, process.argv[2] ?? '.')
const read = (path) => JSON.parse(readFileSync(join(folder, path), 'utf8'))

function isInstalled([path, { version, optional }]) {
  const manifest = join(path, 'package.json')
  // Optional packages are mostly binaries for other platforms.
  if (!existsSync(join(folder, manifest))) return optional
  return !version || read(manifest).version === version
}

if (!Object.entries(read('package-lock.json').packages).every(isInstalled)) {
  // No dependency needs its install script, and one of them would download CUDA.
  const command = 'npm ci --include=dev --ignore-scripts --dry-run=false'
  // `npm pack` runs this too: its --dry-run is not meant for here, and its stdout is a file name.
  execSync(command, { cwd: folder, stdio: ['ignore', process.stderr, 'inherit'] })
}
