const KEY = 'fieldstream.theme.v1'
const { dataset } = document.documentElement

/** Applies the theme that was last chosen. Until one is, the system's preference holds. */
export function restoreTheme(): void {
  try {
    const theme = localStorage.getItem(KEY)
    if (theme === 'light' || theme === 'dark') dataset.theme = theme
  } catch {
    // No storage, so nothing was chosen.
  }
}

/** Switches between light and dark, and remembers the choice. */
export function toggleTheme(): void {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)').matches
  const isDark = dataset.theme ? dataset.theme === 'dark' : prefersDark
  dataset.theme = isDark ? 'light' : 'dark'
  try {
    localStorage.setItem(KEY, dataset.theme)
  } catch {
    // The choice lasts for this visit.
  }
}
