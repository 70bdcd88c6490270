import { createRoot } from 'react-dom/client'
import { tables } from './tables.jsx'

/** Streams the answer into one contender's table, and resolves once the end has been drawn. */
window.play = async (name) => {
  const Table = tables[name]
  await new Promise((resolve, reject) => {
    createRoot(document.querySelector('main')).render(<Table onFinish={resolve} onError={reject} />)
  })
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame)
}
