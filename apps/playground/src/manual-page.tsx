import 'fieldstream/styles.css'
import './styles/base.css'
import './styles/prose.css'
import { createRoot } from 'react-dom/client'
import { loadPage, Manual } from './manual/manual.tsx'
import { restoreTheme } from './shell/theme.ts'
import { TopBar } from './shell/top-bar.tsx'

restoreTheme()
const text = await loadPage(new URLSearchParams(location.search).get('page'))

createRoot(document.getElementById('root') as HTMLElement).render(
  <>
    <TopBar page="Manual" />
    <Manual text={text} />
  </>,
)
