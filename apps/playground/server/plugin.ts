import { existsSync, readFileSync } from 'node:fs'
import { parseEnv } from 'node:util'
import type { Plugin } from 'vite'
import { refusalOf } from './guard.ts'

/** Adds a file's variables to the environment. Those that are set already win. */
function loadVariables(file: string): void {
  if (!existsSync(file)) return
  const bytes = readFileSync(file)
  // PowerShell's `>` writes UTF-16. The decoder drops either byte-order mark.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes)
  for (const [name, value] of Object.entries(parseEnv(text))) {
    if (value) process.env[name] ||= value
  }
}

/** Serves `/api` from the dev server, with the keys in `envFile`, to this computer alone. */
export function playgroundServer(envFile: string): Plugin {
  return {
    name: 'fieldstream-playground',
    configureServer(server): void {
      loadVariables(envFile)
      server.middlewares.use((request, response, next) => {
        const refusal = refusalOf(request)
        if (!refusal) return next()
        response.writeHead(403, { 'content-type': 'text/plain' }).end(refusal)
      })
      server.middlewares.use('/api', (request, response, next) => {
        // Loaded through Vite, whose aliases resolve `fieldstream` to its source.
        server
          .ssrLoadModule('/server/routes.ts')
          .then(({ route }) => route(request, response))
          .catch(next)
      })
    },
  }
}
