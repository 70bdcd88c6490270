import { type ReactNode, useState } from 'react'
import { PROVIDERS } from './providers.ts'
import { useServerModels } from './use-server-models.ts'

/** What to ask of which model. */
export interface Question {
  provider: string
  model: string | undefined
  prompt: string
}

interface Props {
  hasSchema: boolean
  onAsk(question: Question): void
}

/** Asks a real model, through the dev server. */
export function LiveForm({ hasSchema, onAsk }: Props): ReactNode {
  const models = useServerModels()
  const [chosen, setChosen] = useState<string>()
  const [model, setModel] = useState('')
  const [prompt, setPrompt] = useState('')
  if (!import.meta.env.DEV) {
    return (
      <p className="hint">
        A live model needs the dev server, which keeps your keys. Clone the repository, copy{' '}
        <code>.env.example</code> to <code>.env</code> and run <code>npm start</code>.
      </p>
    )
  }

  const provider =
    PROVIDERS.find(({ name }) => name === (chosen ?? models?.ready[0])) ?? PROVIDERS[0]
  const isReady = !!models?.ready.includes(provider.name)
  return (
    <form
      className="live-form"
      onSubmit={(event) => {
        event.preventDefault()
        onAsk({ provider: provider.name, model: model.trim() || undefined, prompt })
      }}
    >
      <select
        aria-label="Provider"
        value={provider.name}
        onChange={({ target }) => setChosen(target.value)}
      >
        {PROVIDERS.map(({ name, label }) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </select>
      <input
        aria-label="Model"
        placeholder="Default model"
        value={model}
        onChange={({ target }) => setModel(target.value)}
      />
      <textarea
        aria-label="Prompt"
        placeholder="What should the model write?"
        required
        value={prompt}
        onChange={({ target }) => setPrompt(target.value)}
      />
      {models && !isReady ? (
        <p className="hint">
          Set <code>{provider.variables[0]}</code> in <code>.env</code> (see{' '}
          <code>.env.example</code>) and restart <code>npm start</code>.
        </p>
      ) : (
        <button type="submit" className="primary" disabled={!isReady || !hasSchema}>
          {hasSchema ? 'Ask the model' : 'Write a schema first'}
        </button>
      )}
    </form>
  )
}
