import { createStream } from 'fieldstream'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { StreamingForm } from '../index.ts'

const stream = createStream({ schema: z.object({ lines: z.array(z.object({ count: z.int() })) }) })

export const typed = (
  <StreamingForm
    from={stream}
    overrides={{
      lines: { label: 'Order' },
      'lines.*.count': {
        render({ value, onChange }) {
          expectTypeOf(value).toEqualTypeOf<number | undefined>()
          // @ts-expect-error: not the field's type
          onChange('1')
          return null
        },
      },
    }}
  />
)

export const misspelt = (
  // @ts-expect-error: no such path
  <StreamingForm from={stream} overrides={{ 'lines.*.cuont': { label: '' } }} />
)
