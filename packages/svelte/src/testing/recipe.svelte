<script>
import { useStreamedObject } from '../index.ts'
// biome-ignore lint/correctness/noUnusedImports: the template uses it
import Leaf from './leaf.svelte'

const { options, onEffect } = $props()
export const changes = $state({})
export const recipe = useStreamedObject(() => ({ ...options, ...changes }))
$effect(() => void onEffect?.('owner', recipe.stream, recipe.status, recipe.isLoading))
</script>

<Leaf from={recipe.stream} path="title" {onEffect} />|<Leaf from={recipe.stream} path="note" {onEffect} />|{recipe.status}
