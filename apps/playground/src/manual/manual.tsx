import { createStream } from 'fieldstream'
import { StreamingMarkdown } from 'fieldstream/react'
import Slugger from 'github-slugger'
import { type ComponentProps, type ReactNode, useEffect, useRef, useState } from 'react'
import { highlight } from '../shell/highlight.tsx'

const PAGES = import.meta.glob<string>(['../../../../README.md', '../../../../docs/*.md'], {
  query: '?raw',
  import: 'default',
})
const PICTURES = import.meta.glob<string>('../../../../docs/**/*.{png,svg}', {
  query: '?url',
  import: 'default',
  eager: true,
})

/** The entry for the file that a relative link names. No two of the manual's files share a name. */
function fileIn<T>(files: Record<string, T>, link = ''): T | undefined {
  const ending = `/${link.split('/').at(-1)}`
  return Object.entries(files).find(([path]) => path.endsWith(ending))?.[1]
}

function Link({ href = '', children }: ComponentProps<'a'>): ReactNode {
  if (/^(#|https?:)/.test(href)) return <a href={href}>{children}</a>
  const [, page, fragment = ''] = /([\w-]+)\.md(#.*)?$/.exec(href) ?? []
  // Source files are not served.
  return page ? <a href={`?page=${page}${fragment}`}>{children}</a> : children
}

function Picture({ src, alt }: ComponentProps<'img'>): ReactNode {
  return <img src={fileIn(PICTURES, `${src}`)} alt={alt} />
}

const COMPONENTS = { a: Link, img: Picture }
const isOurs = (url: string): boolean => !!fileIn(PICTURES, url)

/** The text of the page called `name`, or else of the README. */
export async function loadPage(name: string | null): Promise<string> {
  return (await (fileIn(PAGES, `${name}.md`) ?? fileIn(PAGES, 'README.md'))?.()) ?? ''
}

/** One page of the manual, drawn by the library that it describes. */
export function Manual({ text }: { text: string }): ReactNode {
  const page = useRef<HTMLElement>(null)
  const [stream] = useState(() => {
    const writer = createStream()
    writer.write(JSON.stringify({ text }))
    writer.end()
    return writer
  })

  useEffect(() => {
    const slugger = new Slugger()
    for (const heading of page.current?.querySelectorAll('h1, h2, h3, h4') ?? []) {
      heading.id = slugger.slug(heading.textContent)
    }
    document.getElementById(location.hash.slice(1))?.scrollIntoView()
  }, [])

  return (
    <main ref={page} className="manual">
      <StreamingMarkdown
        from={stream}
        path="text"
        components={COMPONENTS}
        images={isOurs}
        highlight={highlight}
      />
    </main>
  )
}
