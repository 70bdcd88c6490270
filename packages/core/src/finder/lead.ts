/** What stands before a place in the text. The lower, the stronger a sign that the answer is there. */
export type Lead = 0 | 1 | 2 | 3 | 4

/** Nothing, since the text, a fence or a wrapper tag began, or reasoning ended. */
export const AT_START = 0
export const AT_LINE_START = 1
/** After a colon or an equals sign. */
export const AFTER_COLON = 2
export const IN_PROSE = 3
/** After the root, on its line. */
export const AFTER_ROOT = 4
