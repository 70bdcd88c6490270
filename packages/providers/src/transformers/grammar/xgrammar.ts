/// <reference path="./web-xgrammar.d.ts" />
import { missingSdk } from '../../environment.ts'

/** An object in WASM memory, which the garbage collector does not free. */
export interface Handle {
  dispose(): void
}

/** One reply's place in a grammar. */
export interface Matcher extends Handle {
  acceptToken(id: number): boolean
  /** Aborts once the matcher has terminated. */
  getNextTokenBitmask(): Promise<Int32Array>
  isTerminated(): boolean
}

/** A grammar, compiled for one vocabulary. */
export interface Grammar extends Handle {
  tokenizerInfo(): Handle
}

/** Compiles grammars for one vocabulary. */
export interface Compiler extends Handle {
  compileJSONSchema(schema: string, anyWhitespace: boolean, indent: number): Promise<Grammar>
}

/** What is used of `@mlc-ai/web-xgrammar`. */
export interface XGrammar {
  readonly TokenizerInfo: {
    createTokenizerInfo(
      tokens: string[],
      type: string,
      prependsSpace: boolean,
      size: number,
      stopIds: number[],
    ): Promise<Handle>
  }
  readonly GrammarCompiler: {
    createGrammarCompiler(info: Handle, caches: boolean): Promise<Compiler>
  }
  readonly GrammarMatcher: { createGrammarMatcher(grammar: Grammar): Promise<Matcher> }
  /** Why it last aborted, where that can be overheard. What it throws does not say. */
  complaint?: string
}

/** Loads XGrammar. In Node each call gives a new instance. */
export async function loadXGrammar(): Promise<XGrammar> {
  try {
    const evaluated = evaluateInNode()
    if (evaluated) return evaluated
    // A bundler finds its exports if it takes it for CommonJS. Otherwise it sets a global.
    const imported = await import('@mlc-ai/web-xgrammar')
    return 'GrammarMatcher' in imported ? imported : Reflect.get(globalThis, 'xgrammar')
  } catch (cause) {
    throw missingSdk('@mlc-ai/web-xgrammar', cause)
  }
}

/** The package is UMD marked as an ES module, so Node can neither import nor require it. */
function evaluateInNode(): XGrammar | undefined {
  // An import of a built-in would break browser bundles.
  const require = globalThis.process?.getBuiltinModule?.('module').createRequire(import.meta.url)
  if (!require) return
  const file = require.resolve('@mlc-ai/web-xgrammar')
  const source: string = require('node:fs').readFileSync(file, 'utf8')
  if (!source.startsWith('(function (global, factory)')) return

  const exports = {} as XGrammar
  function overhear(line: string): void {
    exports.complaint = /^\[FATAL\] \S+ (.*)/.exec(line)?.[1] ?? exports.complaint
  }
  // Evaluated code cannot use import() under test runners and other hosts that use node:vm.
  const body = source.replace("await import('module')", "require('module')")
  const evaluate = new Function('exports', 'module', 'require', '__filename', 'console', body)
  evaluate(exports, { exports }, require, file, { log: overhear, error: overhear })
  return exports
}
