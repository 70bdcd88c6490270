export type { Message, ObjectRequest, Provider } from '../provider.ts'
export { type GoogleOptions, google } from './google.ts'
