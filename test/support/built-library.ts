/** The library as it is built. Only that can be compiled, since the build marks the source for the compiler. */
export { compare, loadPlugins, run, show, start, sweep } from '../../dist/lab/host/index.js';
