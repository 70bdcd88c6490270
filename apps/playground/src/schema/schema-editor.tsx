import { closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { javascript } from '@codemirror/lang-javascript'
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language'
import { setDiagnostics } from '@codemirror/lint'
import { EditorState, type Extension } from '@codemirror/state'
import { EditorView, keymap, lineNumbers, placeholder } from '@codemirror/view'
import { classHighlighter } from '@lezer/highlight'
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react'
import type { Problem } from './problem.ts'

const TYPING_PAUSE_MS = 400

interface Props {
  source: string
  problem: Problem | undefined
  /** Called when the typing pauses, or the editor or the page is left. */
  onChange(source: string): void
}

/** An editor for a schema's source. Tab leaves it, as it does any other control. */
export function SchemaEditor({ source, problem, onChange }: Props): ReactNode {
  const parent = useRef<HTMLDivElement>(null)
  const view = useRef<EditorView>(null)
  const extensions = useRef<Extension>([])
  const typed = useRef<string>(undefined)
  const report = useEffectEvent((text: string) => {
    typed.current = text
    if (text !== source) onChange(text)
  })

  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined
    function flush(): void {
      if (!timer) return
      clearTimeout(timer)
      timer = undefined
      report(editor.state.doc.toString())
    }
    const editor = new EditorView({ parent: parent.current as HTMLElement })
    extensions.current = [
      lineNumbers(),
      history(),
      closeBrackets(),
      bracketMatching(),
      indentOnInput(),
      javascript({ typescript: true }),
      syntaxHighlighting(classHighlighter),
      placeholder('zod, valibot, arktype, JSON Schema or a tool'),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ 'aria-label': 'Schema', tabindex: '0' }),
      EditorView.domEventHandlers({ blur: flush }),
      EditorView.updateListener.of(({ docChanged }) => {
        if (!docChanged) return
        clearTimeout(timer)
        timer = setTimeout(flush, TYPING_PAUSE_MS)
      }),
    ]
    view.current = editor
    addEventListener('beforeunload', flush)
    return () => {
      removeEventListener('beforeunload', flush)
      clearTimeout(timer)
      editor.destroy()
    }
  }, [])

  useEffect(() => {
    const editor = view.current
    if (source === typed.current) return
    typed.current = undefined
    // A new state has no history, so that undo cannot bring back code that was never trusted.
    editor?.setState(EditorState.create({ doc: source, extensions: extensions.current }))
  }, [source])

  useEffect(() => {
    const editor = view.current
    if (!editor) return
    const { doc } = editor.state
    const diagnostics = (problem ? [problem] : []).map(({ line, message }) => {
      const { to, text } = doc.line(Math.max(1, Math.min(line, doc.lines)))
      return { from: to - text.trimStart().length, to, message, severity: 'error' as const }
    })
    editor.dispatch(setDiagnostics(editor.state, diagnostics))
  }, [problem])

  return <div ref={parent} className="editor" />
}
