import { createStream, describeField, type Field, type Schema } from 'fieldstream'
import { layoutOf } from '../views/layout.ts'
import type { SchemaModule } from './compiled.ts'

/** A recursive schema has no end. Below this, `StreamingObject` draws everything in its own way. */
const MAX_DEPTH = 4

/** The layouts that `StreamingObject` does not have, as the page draws them. */
function elementFor(field: Field, from: string): string | undefined {
  const layout = layoutOf(field)
  if (layout === 'table') return `<StreamingTable from={${from}} />`
  if (layout === 'heading') return `<StreamingField from={${from}} as="h3" />`
  if (layout === 'code') return `<StreamingField from={${from}} as="pre" />`
}

function overridesIn(field: Field): string[] {
  const pattern = field.path.map((step) => (typeof step === 'number' ? '*' : step)).join('.')
  const element = elementFor(field, 'field')
  if (element)
    return [`${pattern.includes('.') ? `'${pattern}'` : pattern}: (field) => ${element},`]
  if (field.path.length === MAX_DEPTH) return []
  if (layoutOf(field) === 'list') return overridesIn(field.field(0))
  // Only a plain name can stand in a pattern, and be written into code as it is.
  const keys = describeField(field).keys.filter((key) => /^[a-z_]\w*$/i.test(key))
  return keys.flatMap((key) => overridesIn(field.field([key])))
}

function linesFor(root: Field): string[] {
  const element = elementFor(root, 'stream')
  if (element) return [element]
  const overrides = overridesIn(root).map((line) => `    ${line}`)
  if (!overrides.length) return ['<StreamingObject from={stream} />']
  return ['<StreamingObject', '  from={stream}', '  overrides={{', ...overrides, '  }}', '/>']
}

/** A React module that streams `schema`, and draws it with the page's labels and layouts. */
export function componentSource(schema: Schema, module: SchemaModule, coerces = false): string {
  const { imports, declarations, expression } = module
  const lines = linesFor(createStream({ schema }))
  const components = [...new Set(lines.join().match(/(?<=<)Streaming\w+/g))].sort()
  const unused = (wanted: string): string =>
    RegExp(`\\b${wanted}\\b`).test(declarations) ? unused(`${wanted}_`) : wanted
  const options = unused('streamOptions')

  return `'use client'

import { ${components.join(', ')}, useStreamedObject } from 'fieldstream/react'
import 'fieldstream/styles.css'
${imports.join('\n')}

${declarations}

const ${options} = { schema: ${expression}, api: '/api/answer'${coerces ? ', coerce: true' : ''} }

// On the server: return toResponse(provider.streamObject({ schema, prompt }))
export default function ${unused('StreamedAnswer')}({ prompt = 'Give me an example.' }) {
  const { stream, submit, stop, isLoading, error } = useStreamedObject(${options})
  return (
    <section>
      <button type="button" onClick={() => (isLoading ? stop() : submit({ prompt }))}>
        {isLoading ? 'Stop' : 'Generate'}
      </button>
      {error && <p role="alert">{error.message}</p>}
      ${lines.join('\n      ')}
    </section>
  )
}
`
}
