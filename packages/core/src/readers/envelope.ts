interface Envelope {
  0?: Envelope
  choices?: { message?: { role?: string } }[]
  candidates?: { content?: { role?: string } }[]
  object?: string
  type?: string
  role?: string
  stop_reason?: string
  created_at?: string
  message?: { role?: string }
  /** A model's own JSON may have an object here that cannot be made a string. */
  error?: { type?: unknown }
}

/**
 * Whether the `root` of some JSON is a vendor's whole reply, or its error. Either would pass for the
 * answer in an import that cannot take it apart.
 */
export function isEnvelope(root: unknown): unknown {
  const reply: Envelope = Object(root)
  return (
    reply.choices?.[0]?.message?.role ||
    (reply[0] ?? reply).candidates?.[0]?.content?.role ||
    reply.object === 'response' ||
    (reply.role && reply.stop_reason) ||
    (reply.created_at && reply.message?.role) ||
    (/_error"$/.test(JSON.stringify(reply.error?.type)) &&
      (reply.type === 'error' || Object.keys(reply).length < 2))
  )
}
