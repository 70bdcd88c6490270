import 'fieldstream/styles.css'
import './styles/base.css'
import './styles/chat.css'
import { type ReactNode, StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { CANNED_QUESTIONS, cannedFetch } from './chat/canned.ts'
import { Chat } from './chat/chat.tsx'
import { chatShelf, loadHistory, saveHistory } from './chat/history.ts'
import { ModelNote } from './chat/model-note.tsx'
import { useServerModels } from './output/use-server-models.ts'
import { restoreTheme } from './shell/theme.ts'
import { TopBar } from './shell/top-bar.tsx'
import { ShelfNotice } from './storage/shelf-notice.tsx'

restoreTheme()
const history = await loadHistory()

function ChatPage(): ReactNode {
  const models = useServerModels()
  return (
    <>
      <TopBar page="Chat" />
      <main className="chat">
        <ShelfNotice shelf={chatShelf} />
        {models && <ModelNote models={models} />}
        <Chat
          history={history}
          // A real model cannot be asked to fail.
          suggestions={models?.chat ? CANNED_QUESTIONS.slice(0, -1) : CANNED_QUESTIONS}
          onChange={saveHistory}
          fetch={import.meta.env.DEV ? undefined : cannedFetch}
        />
      </main>
    </>
  )
}

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ChatPage />
  </StrictMode>,
)
