let region: HTMLElement | undefined

/**
 * Puts `text` in the page's one polite live region. A screen reader speaks only of changes to a
 * region that it already knows, so call this with `''` well before there is something to say.
 */
export function announce(text: string): void {
  if (!globalThis.document) return
  if (!region?.isConnected) {
    region = document.body.appendChild(document.createElement('div'))
    region.dataset.fieldstream = 'announcement'
    region.setAttribute('aria-live', 'polite')
    region.style.cssText =
      'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap'
  }
  region.textContent = text
}
