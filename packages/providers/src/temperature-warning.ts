/**
 * Returns a function that says, once, that `temperature` was left out because `who` rejects it. It is
 * a warning and no error, so that one request can serve every provider.
 */
export function temperatureWarning(who: string): () => void {
  let hasWarned = false
  return () => {
    if (hasWarned) return
    hasWarned = true
    console.warn(
      `fieldstream: temperature was not sent, because ${who} rejects it. Leave it out, or force it with providerOptions.`,
    )
  }
}
