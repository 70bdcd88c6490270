<script>
import { useStreamedField } from '../index.ts'

const { from, path, onEffect } = $props()
const field = useStreamedField(
  () => from,
  () => path,
)
$effect(() => void onEffect?.(path ?? 'part', field.value))
</script>

<span>{field.value}</span>
