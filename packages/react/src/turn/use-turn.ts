import {
  type AnyOptions,
  type Core,
  partsStore,
  progressStore,
  type StreamedTurn,
} from '@fieldstream/view'
import type { AnyTurn } from 'fieldstream'
import { useIdle } from '../hooks/use-idle.ts'
import { useSession } from '../hooks/use-session.ts'
import { useTracked } from '../hooks/use-tracked.ts'
import { useStore } from '../store/use-store.ts'

/** `useStreamedTurn`, over the full core or the lite one. */
export function useTurn(core: Core<AnyTurn>, options: AnyOptions): StreamedTurn {
  const session = useSession(core, options)
  const { answer, isReconnecting = false } = useStore(session)
  const idle = useIdle(core, options, !answer)
  const turn = answer ?? idle
  const { status, error, isLoading } = useStore(progressStore(turn))
  const readParts = useTracked(partsStore(turn))
  return {
    turn,
    get parts(): readonly unknown[] {
      return readParts()
    },
    status,
    error,
    isLoading,
    isReconnecting: isLoading && isReconnecting,
    submit: session.submit,
    stop: session.stop,
    clear: session.clear,
  } as StreamedTurn
}
