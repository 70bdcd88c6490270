/** How a vendor's error begins. */
const ERROR_BODY = /^\s*{\s*("type": ?"error",\s*)?"error":[^}]*"type": ?"\w+_error"/

/**
 * Whether `text` is a vendor's whole reply or its error. That is valid JSON, and so would pass for the
 * answer in an import that cannot take it apart.
 */
export function isEnvelope(text: string): boolean {
  const isReply =
    /"role": ?"(assistant|model)"/.test(text) &&
    /"(finish|stop|done)_?reason"|"output_text"|"done": ?true/i.test(text)
  return isReply || ERROR_BODY.test(text)
}
