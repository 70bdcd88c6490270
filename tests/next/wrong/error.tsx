'use client'

export default function Failure({ error }: { error: Error }) {
  return <output>{error.message}</output>
}
