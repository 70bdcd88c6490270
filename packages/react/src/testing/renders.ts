/** Counts renders by name. `take()` gives the counts since it was last called. */
export function renderCounter() {
  let counts: Record<string, number> = {}
  return {
    count(name: string) {
      counts[name] = (counts[name] ?? 0) + 1
    },
    take() {
      const taken = counts
      counts = {}
      return taken
    },
  }
}
