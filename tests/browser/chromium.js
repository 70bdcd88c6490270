import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** The path of the browser that CHROME_PATH names, or else of the Chromium or Chrome on PATH. */
export function findChromium({ CHROME_PATH, PATH = '' } = process.env) {
  if (CHROME_PATH) {
    if (isProgram(CHROME_PATH)) return CHROME_PATH
    throw new Error(`CHROME_PATH is ${CHROME_PATH}, which is not a program.`)
  }
  const suffix = process.platform === 'win32' ? '.exe' : ''
  const folders = PATH.split(delimiter).filter(Boolean)
  const paths = NAMES.flatMap((name) => folders.map((folder) => join(folder, name + suffix)))
  const found = paths.find(isProgram)
  if (found) return found
  throw new Error(
    `No browser found: none of ${NAMES.join(', ')} is on PATH. ` +
      'Install Chromium or Chrome, or set CHROME_PATH to its executable.',
  )
}

/** Starts a headless Chromium. `options` are those of Playwright's `launch`. */
export function launchChromium({ args = [], ...options } = {}) {
  return chromium.launch({
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic', ...args],
    ...options,
  })
}
