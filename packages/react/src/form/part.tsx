import { describeField } from 'fieldstream'
import { memo, type ReactNode } from 'react'
import { Issues } from '../components/issues.tsx'
import { labelOf } from '../components/label.ts'
import { statusAttributes } from '../components/props.ts'
import { fieldAt } from '../store/field-state.ts'
import { useStore } from '../store/field-store.ts'
import { keysIn, shapeStore } from '../store/shape.ts'
import { Control, type PartProps } from './control.tsx'
import { draftAt, issuesOf, withEditedKeys } from './draft.ts'

interface Props extends PartProps {
  isRoot?: boolean
  /** Whether this is inside an optional group that nobody has begun. */
  inUnbegun?: boolean
}

function PartElement({ isRoot, inUnbegun, ...props }: Props): ReactNode {
  const { field, draft, label, onEdit } = props
  const shape = useStore(shapeStore(field))
  if (shape.kind === 'scalar') return <Control {...props} />

  // Such a group is offered, but not those inside it: a recursive schema has no end.
  const { optional, nullable } = describeField(field)
  const isUnbegun = !isRoot && (optional || nullable) && !draft.isEdited && !field.value
  if (isUnbegun && inUnbegun) return null

  const isList = shape.kind === 'array'
  const keys = withEditedKeys(keysIn(shape), draft, isList)
  const content = (
    <>
      {keys.map((key) => (
        <Part
          key={key}
          field={fieldAt(field, [key])}
          draft={draftAt(draft, key)}
          label={isList ? `${label} ${+key + 1}` : labelOf(field, key)}
          onEdit={onEdit}
          inUnbegun={inUnbegun || isUnbegun}
        />
      ))}
      <Issues field={field} issues={issuesOf(field, shape, draft)} drawn={keys} role="alert" />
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
