import type { Format } from '../format.ts'

interface ErrorBody {
  error?: { type?: string; message?: string }
}

const isError = (body: ErrorBody): boolean =>
  /_error$/.test(`${body.error?.type}`) &&
  typeof body.error?.message === 'string' &&
  Object.keys(body).every((key) => /^(type|error|request_id)$/.test(key))

/** A vendor's error that came with the status 200. Once it is known for an event, it is reported. */
export const errorBody: Format<ErrorBody> = {
  matches: isError,
  isCertain: isError,
  open: () => () => {},
}
