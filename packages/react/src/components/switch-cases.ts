import type { AnyField, Field } from 'fieldstream'
import type { ComponentType } from 'react'

type Types<F extends AnyField> = NonNullable<F['~types']>
type Tag = string | number | boolean

/** The members that every branch of `F` has, and so could be its tag. */
export type TagKey<F extends AnyField> = unknown extends Types<F>['input']
  ? string
  : keyof NonNullable<Types<F>['input']> & string

type TagsOf<T, On> = T extends unknown ? (On extends keyof T ? `${T[On] & Tag}` : never) : never

/** The branches of `T` whose tag can be `Name`. */
type Branch<T, On, Name> = T extends unknown ? (Name extends TagsOf<T, On> ? T : never) : never

/** A transform may have taken the tag away, and then any of the outputs is possible. */
type OutputBranch<T, On, Name> = [Branch<T, On, Name>] extends [never] ? T : Branch<T, On, Name>

/** A component for each tag that `F` can have in its member `On`, given the field of that branch. */
export type Cases<F extends AnyField, On> = unknown extends Types<F>['input']
  ? Record<string, ComponentType<{ field: Field }>>
  : {
      [Name in TagsOf<Types<F>['input'], On>]: ComponentType<{
        field: Field<Branch<Types<F>['input'], On, Name>, OutputBranch<Types<F>['parts'], On, Name>>
      }>
    }
