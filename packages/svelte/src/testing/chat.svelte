<script>
import { useStreamedTurn } from '../index.ts'
// biome-ignore lint/correctness/noUnusedImports: the template uses it
import Leaf from './leaf.svelte'

const { options, onEffect } = $props()
export const chat = useStreamedTurn(() => options)
$effect(() => void onEffect?.('owner', chat.parts, chat.status))
</script>

{#each chat.parts as part (part.id)}<Leaf from={part.text} {onEffect} />{/each}|{chat.status}
