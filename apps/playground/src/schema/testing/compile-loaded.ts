import { compile } from '../compile.ts'

/** Compiles `source` once its library has arrived. */
export async function compileLoaded(source) {
  await compile(source).loading
  return compile(source)
}
