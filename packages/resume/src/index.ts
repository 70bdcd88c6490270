export {
  createResumable,
  type Resumable,
  type ResumableOptions,
  type ResumeOptions,
  type StartOptions,
} from './resumable.ts'
export { memoryStore } from './stores/memory.ts'
export { redisStore } from './stores/redis.ts'
export type { ResumeStore } from './stores/store.ts'
