import { execFileSync } from 'node:child_process'
import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { local, MANUAL_MODEL, models, root, scratch } from './paths.js'
import { writeRandomModel } from './random-model.js'

/** Builds the library into `node_modules`, as a user would have it, and writes the models. */
export function setup() {
  const installed = join(local, 'node_modules/fieldstream')
  for (const folder of [installed, scratch]) rmSync(folder, { recursive: true, force: true })
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: root, stdio: 'inherit' })
  cpSync(join(root, 'dist'), join(installed, 'dist'), { recursive: true })
  cpSync(join(root, 'package.json'), join(installed, 'package.json'))

  writeRandomModel(join(models, 'byte-level'), 'qwen3')
  writeRandomModel(join(models, 'byte-fallback'), 'llama2')
  writeRandomModel(join(models, MANUAL_MODEL), 'qwen3', 'model_q4.onnx')
}
