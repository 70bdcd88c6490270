/**
 * Runs the browser's own validation, as it would have before a submit, but for its opinion of the
 * e-mail addresses and URLs in the form's controls. There the schema decides, in its own words.
 */
export function passesNativeChecks(form: HTMLFormElement, { submitter }: SubmitEvent): boolean {
  if (submitter?.hasAttribute('formnovalidate')) return true
  return [...form.elements].every((element) => {
    const input = element as HTMLInputElement
    const isForSchema = input.dataset.fieldstream === 'input' && input.validity.typeMismatch
    return isForSchema || (input.reportValidity?.() ?? true)
  })
}
