/** Vendors quote a key that they reject, and an error may quote a URL or a header. */
const KEYS = /\b(?:sk-|hf_|gsk_|xai-|AIza)[\w*.-]{8,}|\b(Bearer |key=)[^\s"&]+/g

/** `message` without whatever looks like an API key. */
export const redactKeys = (message: string): string => message.replace(KEYS, '$1[redacted]')
