// Runs the packages' own tests on dist/, where a member that was wrongly renamed would show.
import { existsSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defaultExclude, defineConfig, mergeConfig } from 'vitest/config'

const pathOf = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** Each package, with the tests that name its internal members, and so only run on the source. */
const SOURCE_ONLY = {
  core: [],
  view: [],
  react: [],
  providers: [],
  sources: [],
  resume: [],
  vue: [],
  svelte: [],
}

const builtInPlaceOfSource = {
  name: 'built-in-place-of-source',
  enforce: 'pre',
  async resolveId(source, importer, options) {
    const resolved = await this.resolve(source, importer, options)
    const built = resolved?.id.replace(/\/packages\/(\w+\/src\/.*)\.tsx?$/, '/dist/$1.js')
    return built !== resolved?.id && existsSync(built) ? built : resolved
  },
}

async function projectOf([name, exclude]) {
  const { default: config } = await import(pathOf(`packages/${name}/vitest.config.js`))
  return mergeConfig(config, {
    root: pathOf(`packages/${name}`),
    plugins: [builtInPlaceOfSource],
    test: { exclude: [...defaultExclude, ...exclude] },
  })
}

export default defineConfig({
  test: { projects: await Promise.all(Object.entries(SOURCE_ONLY).map(projectOf)) },
})
