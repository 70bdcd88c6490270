// Follows values from type to type. Members that meet are joined, and those that leave the
// checker's sight, or come from beyond it, are kept.
import { literalsOf, ts } from './typescript.js'

const { TypeFlags, ObjectFlags, SymbolFlags } = ts

/** Makes `flow` and `expose`. `isKnown` says whether others may ask an instance for a name. */
export function createFlow(checker, families, { isOurs, isKnown }) {
  const compared = new Set()
  const exposed = new Set()

  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol)
  const isForeign = ({ symbol }) => !!symbol?.declarations?.every((each) => !isOurs(each))
  const isList = (type) => checker.isArrayType(type) || checker.isTupleType(type)
  const isLibrary = (type) =>
    isList(type) ||
    (isForeign(type) && type.symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface))
  const argumentsOf = (type) =>
    type.objectFlags & ObjectFlags.Reference
      ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
      : []
  const signaturesOf = (type) => [...type.getCallSignatures(), ...type.getConstructSignatures()]

  /** The types of object that a value of `type` may be. */
  function optionsOf(type) {
    if (type.isUnion()) return type.types.flatMap(optionsOf)
    if (type.flags & TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(type) ?? checker.getUnknownType()
      return constraint === type ? [] : optionsOf(constraint)
    }
    return type.flags & (TypeFlags.Object | TypeFlags.Intersection) || isOpaque(type) ? [type] : []
  }

  /** Whether a type says nothing of its members: `unknown`, `object`, `{}` and the like. */
  function isOpaque(type) {
    if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.NonPrimitive)) return true
    if (!(type.flags & TypeFlags.Object) || isLiteral(type) || isLibrary(type)) return false
    return !type.getProperties().length && !signaturesOf(type).length && !type.getStringIndexType()
  }

  /** Keeps all that can be reached from a value that other code reads or makes. */
  function expose(whole) {
    for (const text of literalsOf(whole)) families.texts.add(text)
    for (const type of optionsOf(whole)) {
      if (exposed.has(type) || isOnlyCarried(type)) continue
      exposed.add(type)
      for (const each of [...argumentsOf(type), ...(type.aliasTypeArguments ?? [])]) expose(each)
      if (type.isIntersection()) type.types.forEach(expose)
      if (type.isIntersection() || isLibrary(type)) continue
      // Each instance of a generic type has the same members, and there may be no end of them.
      const generic = type.target?.symbol === type.symbol && type.target
      if (generic && generic !== type) {
        expose(generic)
        continue
      }
      for (const member of type.getProperties()) {
        if (isInstance(type) && !isKnown(member.name)) families.hidden.add(member)
        else exposeMember(member)
      }
      for (const index of checker.getIndexInfosOfType(type)) expose(index.type)
      for (const signature of signaturesOf(type)) {
        if (!signature.declaration || !isOurs(signature.declaration)) continue
        for (const each of [...signature.parameters.map(typeOf), signature.getReturnType()])
          expose(each)
      }
    }
  }

  function exposeMember(member) {
    families.keep(member)
    if (member.declarations?.some(isOurs)) expose(typeOf(member))
  }

  /** Notes that a value of type `from` is used as a `to`. */
  function flow(from, to, depth = 0) {
    // A destructuring pattern is no type of its own: its names are traced where they stand.
    if (from === to || to.pattern || compared.has(`${from.id} ${to.id}`)) return
    if (depth > 12) return [from, to].forEach(expose)
    compared.add(`${from.id} ${to.id}`)
    keepTexts(from, to)
    const targets = optionsOf(to)
    for (const source of optionsOf(from)) {
      if (targets.includes(source)) continue
      const fitting = targets.filter(
        (each) => targets[1] && checker.isTypeAssignableTo(source, each),
      )
      for (const target of fitting.length ? fitting : targets) compare(source, target, depth + 1)
    }
  }

  function keepTexts(from, to) {
    const [given, wanted] = [from, to].map(literalsOf)
    const isText = !given.length && checker.isTypeAssignableTo(checker.getStringType(), from)
    for (const text of isText ? wanted : given.filter((each) => !wanted.includes(each)))
      families.texts.add(text)
  }

  function compare(source, target, depth) {
    if (isOpaque(source) || isOpaque(target)) return [source, target].forEach(expose)
    const isSameGeneric =
      (argumentsOf(source).length && source.target === target.target) ||
      [source, target].every(checker.isTupleType)
    if (isSameGeneric || (isLibrary(source) && isLibrary(target))) {
      const [given, wanted] = [source, target].map((type) =>
        isList(type) && !isSameGeneric ? [type.getNumberIndexType()] : argumentsOf(type),
      )
      for (const [at, type] of given.entries()) if (wanted[at]) flow(type, wanted[at], depth)
      return
    }
    compareMembers(source, target, depth)
    for (const given of signaturesOf(source)) {
      for (const wanted of signaturesOf(target)) {
        flow(given.getReturnType(), wanted.getReturnType(), depth)
        for (const at of given.parameters.keys()) {
          flow(wanted.getTypeParameterAtPosition(at), given.getTypeParameterAtPosition(at), depth)
        }
      }
    }
  }

  function compareMembers(source, target, depth) {
    families.groups.push([...source.getProperties(), ...target.getProperties()])
    for (const wanted of target.getProperties()) {
      const given = source.getProperties().find((each) => each.escapedName === wanted.escapedName)
      if (given) {
        families.join(given, wanted)
        flow(typeOf(given), typeOf(wanted), depth)
      } else if (!isLiteral(source) && !isInstance(target)) families.markStray(wanted)
    }
    for (const given of source.getProperties()) {
      if (!target.getProperty(given.name)) families.hidden.add(given)
    }
    // The members of a dictionary are read by their names as strings.
    for (const [dictionary, other] of [
      [source, target],
      [target, source],
    ]) {
      const entry = dictionary.getStringIndexType()
      if (!entry) continue
      for (const member of other.getProperties()) {
        families.keep(member)
        flow(typeOf(member), entry, depth)
      }
      if (other.getStringIndexType()) flow(other.getStringIndexType(), entry, depth)
    }
  }

  return { flow, expose, exposeMember, optionsOf, isOpaque }
}

/** A type tagged `@opaque` passes through other code, which does not look inside. */
const isOnlyCarried = ({ aliasSymbol }) =>
  aliasSymbol?.getJsDocTags().some(({ name }) => name === 'opaque')

const isInstance = ({ symbol }) => !!(symbol?.flags & SymbolFlags.Class)

/** Whether a type lists all that its objects have. Any other may leave some members out. */
const isLiteral = ({ symbol }) =>
  !!(symbol?.flags & (SymbolFlags.ObjectLiteral | SymbolFlags.Function | SymbolFlags.Method))
