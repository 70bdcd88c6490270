// Runs the packages' own tests on dist/, where a member that was wrongly renamed would show.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { defaultExclude, defineConfig, mergeConfig } from 'vitest/config'

const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

const HAS_SHORT_NAMES = /^(core|view|react)$/
/** An import of a module that is neither an entry nor a part of the tests. */
const INTERNAL_IMPORT = /from '\.(?!.*(testing|\/index\.ts|\/lite\.ts)).*\.tsx?'/

/** The tests that may name an internal member, and so only run on the source. */
const whiteBoxTests = (root) =>
  readdirSync(`${root}/src`, { recursive: true })
    .map((file) => `src/${file.replaceAll('\\', '/')}`)
    .filter((file) => /\.test\.tsx?$/.test(file))
    .filter((file) => INTERNAL_IMPORT.test(readFileSync(`${root}/${file}`, 'utf8')))

const builtInPlaceOfSource = {
  name: 'built-in-place-of-source',
  enforce: 'pre',
  async resolveId(source, importer, options) {
    const resolved = await this.resolve(source, importer, options)
    const built = resolved?.id.replace(/\/packages\/(\w+\/src\/.*)\.tsx?$/, '/dist/$1.js')
    return built !== resolved?.id && existsSync(built) ? built : resolved
  },
}

async function projectOf(name) {
  const root = pathOf(`packages/${name}`)
  const { default: config } = await import(pathToFileURL(`${root}/vitest.config.js`))
  const exclude = [...defaultExclude, ...(HAS_SHORT_NAMES.test(name) ? whiteBoxTests(root) : [])]
  return mergeConfig(config, { root, plugins: [builtInPlaceOfSource], test: { exclude } })
}

export default defineConfig({
  test: { projects: await Promise.all(readdirSync(pathOf('packages')).map(projectOf)) },
})
