import { fieldAt, holdsItself, keysIn, memberLabels, shapeStore } from '@fieldstream/view'
import { describeField } from 'fieldstream'
import { memo, type ReactNode } from 'react'
import { Issues } from '../components/issues.tsx'
import { statusAttributes } from '../components/props.ts'
import { useStore } from '../store/use-store.ts'
import { Control, type PartProps } from './control.tsx'
import { draftAt, issuesOf } from './draft.ts'
import { layoutOf } from './layout.ts'
import { LeaveEmpty } from './leave-empty.tsx'

interface Props extends PartProps {
  isRoot?: boolean
  /** Whether this is inside an optional group that nobody has begun. */
  inUnbegun?: boolean
  /** Whether the schema lists its object's members, and not this one. */
  isStray?: boolean
}

function PartElement({ isRoot, inUnbegun, isStray, ...props }: Props): ReactNode {
  const { field, draft, label, onEdit } = props
  const shape = useStore(shapeStore(field))
  const { kind, keys } = layoutOf(field, draft, { kind: shape.kind, keys: keysIn(shape) })
  const { type, optional, nullable, keys: declared } = describeField(field)
  const issues = issuesOf(field, shape, draft)

  // Nobody asked for a stray key, and nothing is known yet of a whole that has no shape.
  const isUnknown = isStray || (!field.path.length && field.value === undefined && !keys.length)
  if (isUnknown && !type && !draft.isEdited && !issues.length) return null
  if (kind === 'scalar') return <Control {...props} />

  // Such a group is offered, but not those inside it: a recursive schema has no end.
  const isUnbegun =
    !isRoot && !draft.isEdited && !field.value && (optional || nullable || holdsItself(field))
  if (isUnbegun && inUnbegun && !issues.length) return null

  const isList = kind === 'array'
  const content = (
    <>
      {keys.map((key) => (
        <Part
          key={key}
          field={fieldAt(field, [key])}
          draft={draftAt(draft, key)}
          label={isList ? `${label} ${+key + 1}` : memberLabels(field)(key)}
          onEdit={onEdit}
          inUnbegun={inUnbegun || isUnbegun}
          isStray={declared.length > 0 && !declared.includes(key)}
        />
      ))}
      <Issues field={field} issues={issues} drawn={keys} role="alert" />
      <LeaveEmpty {...props} />
    </>
  )
  if (isRoot) return content
  return (
    <fieldset {...statusAttributes('group', field, shape.status)}>
      <legend>{label}</legend>
      {content}
    </fieldset>
  )
}

/** The controls for a field: one for a scalar, and a group of parts for an object or a list. */
export const Part = /* @__PURE__ */ memo(PartElement)
