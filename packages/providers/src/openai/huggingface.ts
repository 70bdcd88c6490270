import { toProvider } from '../ask.ts'
import { missingKey, readVariable } from '../environment.ts'
import { DEFAULT_MODELS } from '../models.ts'
import type { Provider } from '../provider.ts'
import { temperatureWarning } from '../temperature-warning.ts'
import { prepareCall } from './call.ts'
import type { OpenAIOptions } from './openai.ts'

const ROUTER = 'https://router.huggingface.co/v1'

/** Asks the Hugging Face router. It needs the `openai` package, and reads `HF_TOKEN`. */
export function huggingface(options: OpenAIOptions = {}): Provider {
  const { client, maxRetries, api = 'chat', mode = 'json_schema' } = options
  const { model = DEFAULT_MODELS.huggingface } = options
  const apiKey = options.apiKey || readVariable('HF_TOKEN')
  // The nulls keep the SDK from sending this server what the environment holds for OpenAI.
  const clientOptions = {
    apiKey,
    baseURL: options.baseURL || ROUTER,
    maxRetries,
    organization: null,
    project: null,
  }
  const onDroppedTemperature = temperatureWarning('this model')
  const server = { api, mode, model, compatible: true, client, clientOptions, onDroppedTemperature }

  return toProvider({
    secrets: [apiKey, client?.apiKey],
    baseURL: options.baseURL,
    prepare(request) {
      if (!client && !apiKey) throw missingKey('HF_TOKEN')
      return prepareCall(request, server)
    },
  })
}
