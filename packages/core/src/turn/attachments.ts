import type { Dialect } from '../readers/dialect.ts'
import { asText, type Format, type Sink } from '../readers/format.ts'
import { aiSdk } from '../readers/formats/ai-sdk.ts'
import { anthropic } from '../readers/formats/anthropic.ts'
import { gemini } from '../readers/formats/gemini.ts'
import { openaiChat } from '../readers/formats/openai-chat.ts'
import { openaiResponses } from '../readers/formats/openai-responses.ts'
import { wholeMessage, wholeResponse } from '../readers/formats/whole-replies.ts'
import { fullDialect } from '../readers/full-dialect.ts'

// Tool results, sources and files. Only a turn has a place for them, so they are read here, and a
// bundle with no turns does not hold this code.

/** Reads one event's attachments. `cite` adds a source unless it has been added already. */
type Attach<Event> = (event: Event, sink: Sink, cite: (source: object) => void) => void

const fileOf = (mediaType: string | undefined, base64: string | undefined): object => ({
  mediaType,
  url: `data:${mediaType};base64,${base64}`,
})

const messageOf = (error: unknown): string => asText(Object(error).message ?? error ?? 'It failed.')

interface AiSdkPart {
  type: string
  id?: string
  toolCallId: string
  output?: unknown
  preliminary?: boolean
  error?: unknown
  errorText?: string
  data?: unknown
  transient?: boolean
  file?: { mediaType: string; base64: string }
  providerMetadata?: unknown
}

const fromAiSdk: Attach<AiSdkPart> = (part, sink) => {
  const { type, toolCallId: id, file } = part
  if (type === 'tool-result' || type === 'tool-output-available') {
    sink.output(id, part.output, part.preliminary)
  } else if (/^tool-(.*-)?error$/.test(type))
    sink.outputError(id, messageOf(part.errorText ?? part.error))
  else if (type === 'tool-output-denied') sink.outputError(id, 'The call was denied.')
  else if (type.startsWith('data-')) {
    if (!part.transient) sink.data(type.slice(5), part.data, part.id)
  } else if (file) sink.data('file', fileOf(file.mediaType, file.base64))
  else if (/^(source|file|tool-approval-request)/.test(type)) {
    const { type: _type, providerMetadata: _metadata, ...value } = part
    sink.data(type.startsWith('source') ? 'source' : type, value)
  }
}

interface AnthropicBlock {
  tool_use_id?: string
  is_error?: boolean
  content?: { error_code?: string }
  citation?: object
  citations?: object[]
}

interface AnthropicEvent {
  content_block?: AnthropicBlock
  delta?: AnthropicBlock
  content?: AnthropicBlock[]
}

const fromAnthropic: Attach<AnthropicEvent> = (event, sink, cite) => {
  for (const block of event.content ?? [event.content_block ?? event.delta ?? {}]) {
    const { tool_use_id: id, content, citation } = block
    const isFailure = block.is_error || content?.error_code
    if (id && isFailure) sink.outputError(id, asText(content?.error_code ?? content))
    else if (id) sink.output(id, content)
    for (const source of citation ? [citation] : (block.citations ?? [])) cite(source)
  }
}

interface ResponsesItem {
  type: string
  id: string
  call_id?: string
  name?: string
  status?: string
  action?: { sources?: unknown }
  arguments?: string
  input?: string
  operation?: object
  code?: string
  queries?: string[]
  output?: unknown
  outputs?: unknown
  results?: unknown
  result?: string
  output_format?: string
  error?: unknown
  content?: { annotations?: object[] }[]
}

interface ResponsesEvent {
  type?: string
  item?: ResponsesItem
  annotation?: object
  output?: ResponsesItem[]
}

const fromResponses: Attach<ResponsesEvent> = ({ type, item, annotation, output }, sink, cite) => {
  if (annotation) cite(annotation)
  for (const done of output ?? (item && type?.endsWith('done') ? [item] : [])) {
    for (const { annotations = [] } of done.content ?? []) annotations.forEach(cite)
    if (done.type === 'image_generation_call') {
      if (done.result)
        sink.data('file', fileOf(`image/${done.output_format ?? 'png'}`, done.result))
    } else if (done.type.endsWith('_call') && done.type !== 'function_call')
      readBuiltInCall(done, sink)
  }
}

/** A call with a `call_id` is the caller's to run. The others come with their result. */
function readBuiltInCall(item: ResponsesItem, sink: Sink): void {
  const { call_id: ownId, id, name = item.type.slice(0, -5), code, queries, error } = item
  const input = item.arguments ??
    item.action ??
    item.operation ?? { input: item.input, code, queries }
  sink.call(item, { id: ownId ?? id, name, input, isRemote: true })
  sink.end(item)
  if (ownId) return
  if (error || item.status === 'failed') sink.outputError(id, messageOf(error))
  else sink.output(id, item.output ?? item.outputs ?? item.results ?? item.action?.sources)
}

interface GeminiChunk {
  candidates?: {
    index?: number
    content?: {
      parts?: {
        inlineData?: { mimeType?: string; data?: string }
        executableCode?: object
        codeExecutionResult?: object
      }[]
    }
    groundingMetadata?: { groundingChunks?: { web?: { uri?: string; title?: string } }[] }
  }[]
}

const fromGemini: Attach<GeminiChunk> = ({ candidates }, sink, cite) => {
  const { content, groundingMetadata } = candidates?.find(({ index }) => !index) ?? {}
  for (const { inlineData, executableCode, codeExecutionResult } of content?.parts ?? []) {
    if (inlineData) sink.data('file', fileOf(inlineData.mimeType, inlineData.data))
    if (executableCode) sink.data('executableCode', executableCode)
    if (codeExecutionResult) sink.data('codeExecutionResult', codeExecutionResult)
  }
  for (const chunk of groundingMetadata?.groundingChunks ?? []) {
    cite(chunk.web ? { url: chunk.web.uri, title: chunk.web.title } : chunk)
  }
}

interface ChatDelta {
  annotations?: { url_citation?: object }[]
  images?: { image_url?: { url?: string } }[]
}

interface ChatChunk {
  choices?: { index?: number; delta?: ChatDelta; message?: ChatDelta }[]
  /** Perplexity repeats them in each chunk. */
  citations?: string[]
}

const fromChat: Attach<ChatChunk> = ({ choices, citations }, sink, cite) => {
  const { message, delta = message } = choices?.find(({ index }) => !index) ?? {}
  for (const annotation of delta?.annotations ?? []) cite(annotation.url_citation ?? annotation)
  for (const { image_url: image } of delta?.images ?? []) sink.data('file', { url: image?.url })
  for (const url of citations ?? []) cite({ url })
}

function attaching(format: Format, attach: Attach<never> | undefined): Format {
  if (!attach) return format
  return {
    ...format,
    open(sink) {
      const read = format.open(sink)
      const cited = new Set<string>()
      function cite(source: object): void {
        const json = JSON.stringify(source)
        if (!cited.has(json)) sink.data('source', source)
        cited.add(json)
      }
      return (event, name) => {
        read(event, name)
        attach(event as never, sink, cite)
      }
    },
  }
}

/** The full dialect, whose formats each read all that a turn has a place for. */
export function turnDialect(): Dialect {
  // A format is known by its test, which it keeps when details are added.
  const attachments = new Map<unknown, Attach<never>>([
    [aiSdk.matches, fromAiSdk],
    [anthropic.matches, fromAnthropic],
    [openaiResponses.matches, fromResponses],
    [wholeMessage.matches, fromAnthropic],
    [wholeResponse.matches, fromResponses],
    [gemini.matches, fromGemini],
    [openaiChat.matches, fromChat],
  ])
  const dialect = fullDialect()
  const formats = dialect.formats.map((format) =>
    attaching(format, attachments.get(format.matches)),
  )
  return { ...dialect, formats }
}
