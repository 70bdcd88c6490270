import { join } from 'node:path'

/** `tests/local`. Only files below it can import the heavy packages. */
export const local = join(import.meta.dirname, '..')
export const root = join(local, '../..')
export const scratch = join(local, 'dist')
export const models = join(scratch, 'models')
export const tsc = join(root, 'node_modules/typescript/bin/tsc')

/** The model that the manual names. The tests put a random one in its place. */
export const MANUAL_MODEL = 'onnx-community/Qwen2.5-0.5B-Instruct'
