import { PROVIDERS } from '../src/output/providers.ts'

/** A provider's name. */
export type Provider = (typeof PROVIDERS)[number]['name']

/** Every provider's name. */
export const PROVIDER_NAMES = PROVIDERS.map(({ name }) => name)

/** The providers that have a key or an address. */
export function readyProviders(): Provider[] {
  const ready = PROVIDERS.filter(({ variables }) => variables.some((it) => process.env[it]?.trim()))
  return ready.map(({ name }) => name)
}

/** What to do so that `provider` can be asked. */
export function askForKey(provider: string): string {
  const variable = PROVIDERS.find(({ name }) => name === provider)?.variables[0]
  return variable
    ? `Set ${variable} in .env and restart the playground.`
    : `Use one of: ${PROVIDER_NAMES.join(', ')}.`
}

/** Who answers the chat. A choice that cannot be met never sends the messages to another vendor. */
export function chatProvider(): { chat?: Provider; chatTrouble?: string } {
  const ready = readyProviders()
  const wanted = process.env.CHAT_PROVIDER?.trim()
  const chat = wanted ? ready.find((name) => name === wanted) : ready[0]
  if (chat || !wanted) return { chat }
  return { chatTrouble: `CHAT_PROVIDER is "${wanted}". ${askForKey(wanted)}` }
}

/** A vendor's error with the keys taken out of its words, which may quote one. */
export function withoutKeys(error: unknown): Error {
  let message = `${Object(error).message ?? error}`
  for (const name of PROVIDERS.flatMap(({ variables }) => variables)) {
    const key = /KEY|TOKEN/.test(name) && process.env[name]?.trim()
    if (key) message = message.replaceAll(key, '[key]')
  }
  return new Error(message)
}
