import 'fieldstream/styles.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/inputs.css'
import './styles/playground.css'
import './styles/prose.css'
import './styles/rendered.css'
import './styles/instruments.css'
import { createRoot } from 'react-dom/client'
import { Playground } from './playground.tsx'
import { restoreTheme } from './shell/theme.ts'
import { isLink } from './storage/link.ts'
import { openWork } from './storage/use-work.ts'

restoreTheme()
// A link pasted into the address bar changes only the fragment, which loads nothing by itself.
addEventListener('hashchange', () => isLink(location.hash) && location.reload())

const opening = await openWork()
// No StrictMode: it repeats effects, and the render counts are taken in one.
createRoot(document.getElementById('root') as HTMLElement).render(<Playground opening={opening} />)
