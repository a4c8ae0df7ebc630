/** `tagbus`: run and compare programs. Whatever is exported here must keep working. */
export { TagbusError } from '../../kernel/index.js';
export type { MachineDescription } from '../../plugins/machines/description.js';
export type { TrapOptions, TrapReport } from '../injected-traps.js';
export type { Machine } from '../machine/sections.js';
export type { RunResult } from '../simulation.js';
export type { TimelineRow } from '../timeline.js';
export {
  compare,
  type CompareOptions,
  type Comparison,
  type Input,
  type MachineInput,
  type MachineOptions,
  type Run,
  run,
  type RunOptions,
  show,
  start,
} from './library.js';
export { type LoadedPlugins, loadPlugins } from './load-plugins.js';
