import { StreamError } from '../../errors/stream-error.ts'
import type { Format } from '../format.ts'

/** How the first events of other SDKs look as JSON, and the adapter that reads each. */
const ADAPTERS = {
  Bedrock: /^{"(messageStart|contentBlock(Start|Delta))":{/,
  LangChain:
    /"(langchain_core"|langgraph_node"|tool_call_chunks":|event":"(on_|message-start)|run_id":"[^"]+","attempt")/,
  AgUi: /"type":"(RUN_STARTED|(TEXT_MESSAGE|TOOL_CALL)_(START|CHUNK))"/,
  GeminiInteractions: /"event_type":"(interaction|step)\.\w+"/,
  OpenAIAgents: /"type":"\w+_stream_event"/,
  ClaudeAgent: /^{"type":"(system|assistant|stream_event|result)",.*"session_id":/,
  Mistral:
    /(^{"data":{.*"choices":\[{.*"delta"|"delta":{.*"finishReason"):|"type":"conversation\.response/,
  Cohere: /"(type":"message|event_?[tT]ype":"stream)-start"/,
}

/** What React makes of a stream or a field that crosses from a server. */
const SERIALISED = /^{"fieldstream":"field"|^{("value":.*,)?"delta":".*","text":"/

function adviceFor(event: object): string | undefined {
  const json = JSON.stringify(event).slice(0, 2000)
  if (SERIALISED.test(json)) {
    return 'A stream or a field cannot leave a server as it is. Pass toReadable(stream).'
  }
  if (json.startsWith('{"fieldstream":"turn"')) return 'This is a saved turn. Use parseTurn.'
  const name = Object.entries(ADAPTERS).find(([, pattern]) => pattern.test(json))?.[0]
  return name && `Wrap these events in from${name}(), from fieldstream/sources.`
}

/** Events that we know but do not read as they are. The error says what does. */
export const foreign: Format = {
  matches: adviceFor,
  open: () => (event) => {
    throw new StreamError('provider', adviceFor(event) as string)
  },
}
