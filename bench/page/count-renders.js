// Counts renders as React DevTools does, so that a library's own components are counted too.
const PERFORMED_WORK = 1
/** React's tags for a function component: plain, in `forwardRef` and in `memo`. */
const COMPONENTS = [0, 11, 15]

function count(fiber) {
  let renders = COMPONENTS.includes(fiber.tag) && fiber.flags & PERFORMED_WORK ? 1 : 0
  if (fiber.child === fiber.alternate?.child) return renders
  for (let child = fiber.child; child; child = child.sibling) renders += count(child)
  return renders
}

window.renders = 0
window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
  supportsFiber: true,
  inject: () => 1,
  onCommitFiberRoot(_, root) {
    window.renders += count(root.current)
  },
}
