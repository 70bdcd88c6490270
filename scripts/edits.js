/** `code` with each edit's `text` in place of what stood from its `start` to its `end`. */
export const applyEdits = (code, edits) =>
  edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), code)
