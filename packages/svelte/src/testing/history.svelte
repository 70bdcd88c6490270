<script>
import { useStreamedTurn } from '../index.ts'
// biome-ignore lint/correctness/noUnusedImports: the template uses it
import Leaf from './leaf.svelte'

const { options } = $props()
const chat = useStreamedTurn(() => options)
const turns = $state([])
export const ask = (question) => turns.push(chat.submit(question))
</script>

{#each turns as turn}({#each turn === chat.turn ? chat.parts : turn.parts as part (part.id)}<Leaf from={part.text} />{/each}){/each}
