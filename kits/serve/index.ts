export type { ServeLimits, ServeOptions, Visitor } from './options.ts';
export { type ServeBackend, serve } from './serve.ts';
