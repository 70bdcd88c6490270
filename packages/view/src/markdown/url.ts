/**
 * `url` as it may stand in an attribute, if it is relative or has one of the `schemes`.
 * Spaces, controls and backslashes are escaped, since browsers skip them or read them as slashes.
 */
export function allowedUrl(url: string, schemes: string[]): string | undefined {
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\s\p{C}]/gu, ''))?.[1]
  if (scheme && !schemes.includes(scheme.toLowerCase())) return undefined
  return (
    url
      // Half a surrogate pair cannot be escaped.
      .replace(/\p{Cs}/gu, '\uFFFD')
      // Brackets stay only around an IPv6 address.
      .replace(/\/\/\[[\da-f:.]+\]|([^%/]+)/gi, (part, text) => (text ? encodeURI(text) : part))
      // It names another host, and must not pass for a path with a test of its first character.
      .replace(/^\/\//, 'https://')
  )
}
