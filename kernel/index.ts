/** The discrete-event kernel: time, probes, statistics and composition. It knows nothing of processors. */
export { Clock, type Process, SLEEP, type Step } from './clock.js';
export { Composer } from './composer.js';
export { TagbusError } from './errors.js';
export { CONTEXT, PARAMETERS } from './injected-class.js';
export {
  choice,
  countOf,
  flag,
  integer,
  integerOr,
  limit,
  optionalInteger,
  optionalPlugin,
  plugin,
  pluginList,
  type ResolvedSelection,
  type Selection,
  UNLIMITED,
} from './parameters.js';
export { definePlugin, type Plugin, type PluginContext, type ServicesOf, type ValuesOf } from './plugin.js';
export { type Probe, Probes } from './probes.js';
export { Random } from './random.js';
export { Registry } from './registry.js';
export { type Channel, type EventHandle, type Handler, NO_EVENT, Scheduler } from './scheduler.js';
export { type Counter, type Histogram, Statistics } from './statistics.js';
export { defineKind, type Kind, type Token, token } from './token.js';
