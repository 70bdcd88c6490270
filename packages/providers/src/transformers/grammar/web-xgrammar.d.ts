// The package is not installed for the build. `xgrammar.ts` types what is used of it.
declare module '@mlc-ai/web-xgrammar'
