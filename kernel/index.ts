/** The discrete-event kernel: time, probes, statistics and composition. It knows nothing of processors. */
export { concatenateBytes } from './bytes.js';
export { Clock, type Process, SLEEP, type Step } from './clock.js';
export { Composer } from './composer.js';
export { suggest, suggestOrList, TagbusError } from './errors.js';
export { defineKind, type Kind, type KindOptions } from './kind.js';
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
  policy,
  type Shorthand,
  UNLIMITED,
} from './parameters.js';
export {
  CONTEXT,
  definePlugin,
  PARAMETERS,
  type Plugin,
  type PluginContext,
  type ServicesOf,
  type ValuesOf,
} from './plugin.js';
export { type Probe, Probes } from './probes.js';
export { Random } from './random.js';
export { Registry } from './registry.js';
export { type Channel, type EventHandle, type Handler, NO_EVENT, Scheduler } from './scheduler.js';
export type { PluginLookup, Scope, Section, SectionContext } from './section.js';
export type { ResolvedSelection, Selection } from './selection.js';
export { isMapping, quote, readSettings } from './settings.js';
export { type Counter, type Histogram, Statistics } from './statistics.js';
export { plainCharacters } from './text.js';
export { type Token, token } from './token.js';
