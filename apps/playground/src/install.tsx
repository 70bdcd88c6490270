import { type ReactNode, useState } from 'react'
import { CopyDialog } from './shell/copy-dialog.tsx'
import { Icon } from './shell/icon.tsx'

const COMMAND = {
  title: 'Install',
  hint: 'The package is not on npm. Give the path of your clone, or any git URL of the repository.',
  text: 'npm install zod git+file:///path/to/fieldstream',
}

/** The command that installs the library. A click copies it. */
export function Install(): ReactNode {
  const [isOpen, setOpen] = useState(false)
  return (
    <div className="install">
      <button type="button" title="Copy the install command" onClick={() => setOpen(true)}>
        <code>{COMMAND.text}</code>
        <Icon name="Copy" />
      </button>
      {isOpen && <CopyDialog copy={COMMAND} onClose={() => setOpen(false)} />}
    </div>
  )
}
