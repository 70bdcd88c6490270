import { createHookStream, parseHookStream } from '@fieldstream/core'
import type { AnyOptions, StreamedObject, UseStreamedObjectOptions } from '@fieldstream/view'
import { resumableEndpoint, toOpenJson } from '@fieldstream/view'
import type { Schema } from 'fieldstream'
import { useObject } from './use-object.ts'

/**
 * Streams an object from an endpoint (`api`), a function (`source`), a server (`initial`) or
 * another framework (`text`, `value`). The component re-renders only when the status changes,
 * unless it reads `object`: hand `stream` to `useStreamedField` or a component, and each field
 * re-renders by itself. For `coerce`, import it from `fieldstream/react/coerce`.
 */
export function useStreamedObject<
  S extends Schema | undefined = undefined,
  Placeholders extends boolean = false,
  Input = unknown,
>(options: UseStreamedObjectOptions<S, Placeholders, Input>): StreamedObject<S, Placeholders, Input>
export function useStreamedObject(options: AnyOptions): StreamedObject {
  return useObject(
    {
      create: createHookStream,
      parse: parseHookStream,
      createEndpoint: resumableEndpoint,
      toOpenJson,
    },
    options,
  )
}
