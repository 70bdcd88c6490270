// Compiles the source twice: as written for the declarations, and with short members for the code.
import { execFileSync } from 'node:child_process'
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import manifest from '../package.json' with { type: 'json' }
import { publicNames } from './members/public-names.js'
import { shortenMembers } from './members/shorten.js'
import { ts } from './members/typescript.js'

/** Where the renamed source is checked. It stays only if the checker refuses it. */
const RENAMED = 'dist/renamed'
const CONFIG = 'tsconfig.build.json'

const ENTRIES = Object.values(manifest.exports).flatMap(
  (target) => target.match(/(?<=^\.\/dist\/).*(?=\.js$)/) ?? [],
)

function tsc(...options) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], {
    stdio: 'inherit',
  })
}

const moduleOf = (fileName) =>
  relative('packages', fileName)
    .replaceAll('\\', '/')
    .replace(/\.tsx?$/, '')

/** Writes the code and the declarations to dist/. Returns each module's legend of short names. */
export function compile() {
  tsc('-p', CONFIG, '--emitDeclarationOnly', '--noCheck')
  const { config } = ts.readConfigFile(CONFIG, ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'))
  const program = ts.createProgram(fileNames, options)
  const modules = new Map(fileNames.map((name) => [program.getSourceFile(name), moduleOf(name)]))
  const shortened = shortenMembers(program, {
    modules,
    entries: [...modules.keys()].filter((file) => ENTRIES.includes(modules.get(file))),
    publicNames: publicNames(
      'dist',
      ENTRIES.map((entry) => resolve('dist', `${entry}.d.ts`)),
    ),
  })

  for (const name of fileNames) {
    const copy = join(RENAMED, relative('.', name))
    mkdirSync(dirname(copy), { recursive: true })
    writeFileSync(copy, shortened.get(moduleOf(name)).source)
  }
  for (const name of ['tsconfig.json', CONFIG]) copyFileSync(name, join(RENAMED, name))
  tsc('-p', join(RENAMED, CONFIG), '--outDir', 'dist', '--declaration', 'false')
  rmSync(RENAMED, { recursive: true })
  return new Map(
    [...shortened].map(([module, { legend }]) => [join('dist', `${module}.js`), legend]),
  )
}
