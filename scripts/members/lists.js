/** Adds `item` to the list that the map `lists` has for `key`. */
export function append(lists, key, item) {
  if (!lists.has(key)) lists.set(key, [])
  lists.get(key).push(item)
}
