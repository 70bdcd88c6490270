'use client'

import type { AnyOptions } from '@fieldstream/view'
import { resumableEndpoint, toOpenJson } from '@fieldstream/view'
import { createStream, parseStream } from 'fieldstream'
import { useObject } from './hooks/use-object.ts'
import type { useStreamedObject as withoutCoercer } from './hooks/use-streamed-object.ts'

/** `useStreamedObject` over all of the core: it can `coerce`, and mends the faults of servers. */
export const useStreamedObject = ((options: AnyOptions) =>
  useObject(
    { create: createStream, parse: parseStream, createEndpoint: resumableEndpoint, toOpenJson },
    options,
  )) as typeof withoutCoercer
