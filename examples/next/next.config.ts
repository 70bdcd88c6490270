import type { NextConfig } from 'next'

// Next would take the repository's lock file for this app's.
export default { turbopack: { root: import.meta.dirname } } satisfies NextConfig
