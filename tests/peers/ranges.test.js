import { env } from '@huggingface/transformers'
import { VERSION } from 'openai/version'
import { VERSION as svelte } from 'svelte/compiler'
import { expect, test } from 'vitest'
import { version as vue } from 'vue'
import library from '../../package.json' with { type: 'json' }
import local from '../local/package-lock.json' with { type: 'json' }
import lowest from './package.json' with { type: 'json' }

const XGRAMMAR = '@mlc-ai/web-xgrammar'

/** What is tested, as `name@version`. The local models' tests bring their own XGrammar. */
const tested = [
  ...Object.entries(lowest.devDependencies).map(([name, version]) =>
    version.startsWith('npm:') ? version.slice('npm:'.length) : `${name}@${version}`,
  ),
  `${XGRAMMAR}@${local.packages[`node_modules/${XGRAMMAR}`].version}`,
]

test.each(Object.entries(library.peerDependencies))(
  '%s is tested at the foot of %s',
  (name, range) => {
    expect(tested).toContain(`${name}@${/[\d.]+/.exec(range)}`)
  },
)

test('the tests get the versions of this folder, and not those of the root', () => {
  const loaded = { openai: VERSION, svelte, vue, '@huggingface/transformers': env.version }
  expect(lowest.devDependencies).toMatchObject(loaded)
})
