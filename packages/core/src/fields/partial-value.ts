/** `T` while it is being written: any member may be missing, and a list may be short. */
export type PartialValue<T> = unknown extends T
  ? unknown
  : T extends readonly unknown[]
    ? readonly (PartialValue<T[number]> | undefined)[]
    : T extends object
      ? { readonly [K in keyof T]?: PartialValue<T[K]> }
      : T

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never

type OutputAt<Out, K> = K extends keyof NonNullable<Out> ? NonNullable<Out>[K] : unknown

/** Whether a member has a placeholder: a default, free text, a list, or a required object. */
type HasPlaceholder<In, Out> = unknown extends In
  ? false
  : [undefined extends In ? true : false, undefined extends Out ? true : false] extends [
        true,
        false,
      ]
    ? true
    : [NonNullable<In>] extends [string]
      ? string extends In
        ? true
        : false
      : [NonNullable<In>] extends [readonly unknown[]]
        ? true
        : [In] extends [object]
          ? true
          : false

type Present<In, Out> = {
  [K in keyof In]-?: string extends K
    ? never
    : HasPlaceholder<In[K], OutputAt<Out, K>> extends true
      ? K
      : never
}[keyof In]

type FilledObject<In, Out, Keys extends keyof In = Present<In, Out> & keyof In> = {
  readonly [K in Keys]-?: FilledValue<Exclude<In[K], undefined>, OutputAt<Out, K>>
} & { readonly [K in Exclude<keyof In, Keys>]?: FilledValue<In[K], OutputAt<Out, K>> }

/** `PartialValue` under `placeholders: true`: members that have a placeholder are present. */
export type FilledValue<In, Out> = unknown extends In
  ? unknown
  : true extends IsUnion<NonNullable<In>>
    ? PartialValue<In>
    : In extends readonly unknown[]
      ? readonly (FilledValue<In[number], OutputAt<Out, number>> | undefined)[]
      : In extends object
        ? FilledObject<In, Out>
        : In

/** The root's value under `placeholders: true`. */
export type FilledRoot<In, Out> =
  FilledValue<In, Out> | (HasPlaceholder<In, Out> extends true ? never : undefined)
