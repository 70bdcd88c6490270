/**
 * Sorts the declarations of members into families: those that must go on sharing a name, because
 * one object is seen through them all. A family that is kept has its name in the build too.
 */
export class Families {
  #byDeclaration = new Map()
  /** Lists of members that may be on one object, and so need different names. */
  groups = []
  /** Names that are used where no type says whose they are. */
  untraced = new Set()
  /** Members of objects that are also seen through a type without them. */
  hidden = new Set()
  /** Strings that become plain text, or are made from it. */
  texts = new Set()

  /** Makes one family of the declarations of `symbols`, and returns it. */
  join(...symbols) {
    const [family = createFamily([]), ...others] = new Set(
      symbols.flatMap(({ declarations = [] }) => declarations.map((each) => this.#of(each))),
    )
    for (const other of others) {
      for (const declaration of other.declarations) this.#byDeclaration.set(declaration, family)
      family.declarations.push(...other.declarations)
      family.isKept ||= other.isKept
      family.isStray ||= other.isStray
    }
    // A member with no declaration is made from a string, as in `Record<'a' | 'b', T>`.
    family.isKept ||= symbols.some(({ declarations }) => !declarations?.length)
    return family
  }

  keep(symbol) {
    this.join(symbol).isKept = true
  }

  /** Notes a member that is looked for on objects whose type does not have it. */
  markStray(symbol) {
    this.join(symbol).isStray = true
  }

  #of(declaration) {
    if (!this.#byDeclaration.has(declaration)) {
      this.#byDeclaration.set(declaration, createFamily([declaration]))
    }
    return this.#byDeclaration.get(declaration)
  }
}

const createFamily = (declarations) => ({ declarations, isKept: false, isStray: false })
