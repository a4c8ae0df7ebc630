/** `tagbus`: the verbs of the command line, as functions. Whatever is exported here must keep working. */
export { TagbusError } from '../../kernel/index.js';
export type { MachineDescription } from '../../plugins/machines/description.js';
export type { Machine } from '../machine/sections.js';
export type { TrapOptions, TrapReport } from '../run/injected-traps.js';
export type { RunResult } from '../run/simulation.js';
export type { TimelineRow } from '../run/timeline.js';
export type { ReplayResult } from '../studies/replay/replay.js';
export { compare, replay, run, show, start, sweep } from './library.js';
export { type LoadedPlugins, loadPlugins } from './load-plugins.js';
export type { SweepPoint, SweepResults } from './sweep/results.js';
export type { CompareOptions, Comparison } from './verbs/compare.js';
export type { Input, MachineInput, MachineOptions } from './verbs/options.js';
export type { ReplayOptions } from './verbs/replay.js';
export type { Run, RunOptions } from './verbs/run.js';
export type { SweepOptions } from './verbs/sweep.js';
