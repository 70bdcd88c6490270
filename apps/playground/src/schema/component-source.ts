import { createStream, describeField, type Field, type Schema } from 'fieldstream'
import { layoutOf } from '../views/layout.ts'
import { isCode } from './compile.ts'
import { draftOf } from './json-schema.ts'
import { readScript } from './script.ts'

/** The JSX attribute for a path. Any key is safe in it, because it is written as a JSON string. */
function pathProp({ path }: Field): string {
  if (!path.length) return ''
  const isPlain = path.every((key) => /^\w+$/.test(`${key}`))
  return isPlain ? ` path="${path.join('.')}"` : ` path={${JSON.stringify(path)}}`
}

function elementsFor(field: Field, isHeading = false): string[] {
  const props = `from={stream}${pathProp(field)}`
  const layout = layoutOf(field)
  if (layout === 'members' && field.path.length < 3) {
    const members = describeField(field).keys.map((key) => field.field([key]))
    const heading = field.path.length ? undefined : members.find((it) => layoutOf(it) === 'heading')
    return members.flatMap((member) => elementsFor(member, member === heading))
  }
  if (layout === 'table') return [`<StreamingTable ${props} />`]
  if (layout === 'list') {
    const item =
      layoutOf(field.field(0)) === 'value'
        ? '<StreamingField from={item} as="li" />'
        : '<li><StreamingObject from={item} /></li>'
    return [`<StreamingList ${props} as="ul">`, `  {(item) => ${item}}`, '</StreamingList>']
  }
  if (layout === 'members' || layout === 'unknown') return [`<StreamingObject ${props} />`]
  return [`<StreamingField ${props} as="${isHeading ? 'h2' : layout === 'code' ? 'pre' : 'p'}" />`]
}

function declareJsonSchema(source: string): string {
  const draft = draftOf(JSON.parse(source))
  return `const schema = z.fromJSONSchema(${source}${draft ? `, ${JSON.stringify(draft)}` : ''})`
}

/** A React module that streams `schema`, whose zod code or JSON Schema is `source`. */
export function componentSource(source: string, schema: Schema): string {
  const { name, declarations } = isCode(source)
    ? readScript(source)
    : { name: 'schema', declarations: declareJsonSchema(source.trim()) }
  const elements = elementsFor(createStream({ schema }))
  const imports = new Set(
    elements.flatMap((line) => line.match(/(?<=<)Streaming\w+(?= from)/g) ?? []),
  )
  const unused = (wanted: string): string =>
    RegExp(`\\b${wanted}\\b`).test(declarations) ? unused(`${wanted}_`) : wanted
  const options = unused('streamOptions')

  return `'use client'

import { ${[...imports].sort().concat('useStreamedObject').join(', ')} } from 'fieldstream/react'
import 'fieldstream/styles.css'
import { z } from 'zod'

${declarations}

const ${options} = { schema: ${name}, api: '/api/answer' }

// On the server: return toResponse(provider.streamObject({ schema, prompt }))
export default function ${unused('StreamedAnswer')}({ prompt = 'Give me an example.' }) {
  const { stream, submit, stop, isLoading, error } = useStreamedObject(${options})
  return (
    <section>
      <button type="button" onClick={() => (isLoading ? stop() : submit({ prompt }))}>
        {isLoading ? 'Stop' : 'Generate'}
      </button>
      {error && <p role="alert">{error.message}</p>}
      ${elements.join('\n      ')}
    </section>
  )
}
`
}
