/** Runs in the page, in the place of React's developer tools. */
function installHook() {
  const PERFORMED_WORK = 1
  const nodeOf = (fiber) =>
    fiber?.stateNode instanceof Element ? fiber.stateNode : fiber && nodeOf(fiber.child)

  function collect(fiber, found) {
    const { type, flags, alternate } = fiber
    if (type && typeof type !== 'string' && flags & PERFORMED_WORK) found.push(nodeOf(fiber))
    // React did not enter a branch whose children are the very same.
    if (fiber.child === alternate?.child) return found
    for (let child = fiber.child; child; child = child.sibling) collect(child, found)
    return found
  }

  window.commits = []
  window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
    renderers: new Map(),
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberUnmount() {},
    onCommitFiberRoot: (_, root) => commits.push(collect(root.current, [])),
  }
}

/**
 * Gives each page a `commits` array. Each entry has the first DOM element of every component that
 * rendered in one commit, as React itself reports them.
 */
export const recordCommits = (context) => context.addInitScript(installHook)
