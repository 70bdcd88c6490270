import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { defineProject } from 'vitest/config'
import react19 from '../../packages/react/vitest.config.js'

const { resolve } = createRequire(import.meta.url)
const reactEntries = [
  'react',
  'react/jsx-runtime',
  'react/jsx-dev-runtime',
  'react-dom',
  'react-dom/client',
  'react-dom/server',
  'react-dom/test-utils',
]

export default defineProject({
  resolve: {
    alias: [
      ...react19.resolve.alias,
      ...reactEntries.map((name) => ({ find: RegExp(`^${name}$`), replacement: resolve(name) })),
      // Aliases reach only what Vite loads. Node would give Testing Library the root's React 19.
      {
        find: /^@testing-library\/react$/,
        replacement: resolve('@testing-library/react/dist/@testing-library/react.esm.js'),
      },
    ],
  },
  test: {
    ...react19.test,
    name: 'react-18',
    dir: fileURLToPath(new URL('../../packages/react', import.meta.url)),
    provide: { reactMajor: 18 },
    server: { deps: { inline: [/@testing-library\/react/, /@ai-sdk\/react/] } },
  },
})
