import type { Field } from 'fieldstream'

function countWildcards(steps: string[]): number {
  return steps.filter((step) => step === '*').length
}

/**
 * Looks up a field in `overrides`, whose keys are paths from `root`. A `*` stands for any index or
 * key, and the pattern with the fewest wins.
 */
export function overrideFinder<T>(
  root: Field,
  overrides: Record<string, T> = {},
): (field: Field) => T | undefined {
  const patterns = Object.entries(overrides)
    .map(([pattern, override]) => ({ steps: pattern.split('.'), override }))
    .sort((a, b) => countWildcards(a.steps) - countWildcards(b.steps))
  return (field) => {
    const path = field.path.slice(root.path.length)
    return patterns.find(
      ({ steps }) =>
        steps.length === path.length &&
        steps.every((step, i) => step === '*' || step === `${path[i]}`),
    )?.override
  }
}
