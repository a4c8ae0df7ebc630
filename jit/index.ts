/** Compiles a graph of live objects to WebAssembly. It knows nothing of processors. */
export { CompiledModel, type EntryPoint, WHOLE_NUMBER } from './compiled-model.js';
export { Divergence, Refusal } from './refusal.js';
export type { Facts } from './syntax.js';
export { coldCalls } from './marks.js';
