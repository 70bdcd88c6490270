/** What follows a scalar that is only a part: anything but a separator, a comment or an entry. */
const GOES_ON = /^(["']|\s*([^\s,;，、،；"'“‘{}[\]<`/#…]|\/[^/*]))/
/** The comma of `1,000` or `1,5`, once what follows it has proved to be no entry. */
const GROUPS_DIGITS = /^[,，](\d| 0)/

/**
 * Whether the text `after` the last scalar of JSON that has broken, or only stopped short, shows
 * that it was a part, as `1.5` is of `1.5 million`.
 */
export function wasPartial(after: string, isBroken: boolean): boolean {
  return GOES_ON.test(after) || (isBroken && GROUPS_DIGITS.test(after))
}
