import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readNodes } from '../../docs/pages.js'
import { scratch } from './paths.js'

/** Writes each code block of the manual's page under the name in its first line. Returns the folder. */
export function writeManual(name) {
  const folder = join(scratch, name)
  mkdirSync(folder, { recursive: true })
  for (const { type, lang, value } of readNodes('docs/local-models.md')) {
    if (type !== 'code' || !/^tsx?$/.test(lang)) continue
    writeFileSync(join(folder, /^\/\/ (\S+)/.exec(value)[1]), value)
  }
  return folder
}
