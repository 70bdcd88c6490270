/**
 * 20 to 50 lines that are followed by more. A group ends before an unindented line that follows a
 * blank one if it can, since a highlighter is least likely to be inside a comment or a string there.
 */
const GROUP = /(?:[^\n]*\n){19,49}?\r?\n(?=\S)|(?:[^\n]*\n){50}(?=.)/sy

/**
 * Follows a growing text, and parts it into groups of lines that join up to it again. All but the
 * last are finished, and they are the same at any chunking.
 */
export function createLineGrouper(): (text: string) => string[] {
  let groups: string[] = []
  let grouped = ''
  return (text) => {
    if (text.slice(0, grouped.length) !== grouped) {
      groups = []
      grouped = ''
    }
    let end = grouped.length
    GROUP.lastIndex = end
    for (let group = GROUP.exec(text); group; group = GROUP.exec(text)) {
      groups.push(group[0])
      end = GROUP.lastIndex
    }
    grouped = text.slice(0, end)
    return [...groups, text.slice(end)]
  }
}
