import { fireEvent, screen } from '@testing-library/react'
import { frame } from './frames.ts'

/** The form's control with this label. */
export const control = (label: string) => screen.getByLabelText<HTMLInputElement>(label)

/** Puts `value` in a control, as a person would. */
export const enter = (label: string, value: string) =>
  fireEvent.change(control(label), { target: { value } })

/** Presses the form's button and shows one frame. */
export const submit = () => frame(() => screen.getByRole('button', { name: 'Submit' }).click())
