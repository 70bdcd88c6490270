// The groups of a `long` list or table. Their styles are inline, so that `long` needs no theme.
import type { CSSProperties, ReactNode } from 'react'

/**
 * The browser need not look inside such an element for a change outside it, nor the other way round.
 * Unlike `content-visibility`, this guesses no heights and hides nothing from anyone. Style is not
 * contained, so that the numbers of an `ol` run on from group to group.
 */
const CONTAINED = 'layout'

const LIST_GROUP: CSSProperties = {
  contain: CONTAINED,
  // Where the list is a flex box or a grid, its groups pass that on to the rows.
  display: 'inherit',
  flexFlow: 'inherit',
  gap: 'inherit',
  gridTemplateColumns: 'inherit',
  gridColumn: '1 / -1',
  width: '100%',
}

/** A row group cannot be contained, but a table can. A fixed layout keeps their columns in line. */
const TABLE_GROUP: CSSProperties = {
  contain: CONTAINED,
  display: 'table',
  tableLayout: 'fixed',
  width: '100%',
}

/** The style of the table around such groups, and of its caption. */
export const BLOCK: CSSProperties = { display: 'block' }

/** Some rows of a list. */
export function ListGroup({ children }: { children: ReactNode }): ReactNode {
  return (
    <div data-fieldstream="rows" role="none" style={LIST_GROUP}>
      {children}
    </div>
  )
}

/** The head of a table, or some of its rows. Safari forgets the role of a restyled table part. */
export function TableGroup(props: { as?: 'thead' | 'tbody'; children: ReactNode }): ReactNode {
  const { as: Element = 'tbody', children } = props
  return (
    <Element data-fieldstream="rows" role="rowgroup" style={TABLE_GROUP}>
      {children}
    </Element>
  )
}
