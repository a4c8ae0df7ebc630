/** `tagbus/testing`: the suites that the built-in plugins pass, for any plugin and any test runner. */
import { type Plugin, TagbusError } from '../../kernel/index.js';
import {
  CACHE,
  CORE,
  MAIN_MEMORY,
  MEMORY_ORDER,
  OBSERVER,
  PREDICTOR,
  PREFETCHER,
  REPLACEMENT,
} from '../../plugins/contracts/index.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { registryWith } from '../machine/outside-plugins.js';
import type { Check, Subject } from './check.js';
import { machineChecks, observerChecks } from './machine.js';
import { cacheChecks, mainMemoryChecks } from './memory-level.js';
import { memoryOrderChecks } from './memory-order.js';
import { predictorChecks } from './predictor.js';
import { prefetcherChecks } from './prefetcher.js';
import { replacementChecks } from './replacement.js';

export type { Check } from './check.js';
export { randomProgram } from './random-program.js';

export interface ContractOptions {
  /** Values for the plugin's parameters. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** Other outside plugins that the parameters or the machine name. */
  readonly plugins?: readonly Plugin[];
  /**
   * For a core or an observer, the machine to put it in. For any other kind, a machine that selects the plugin, which
   * is then checked as a whole too.
   */
  readonly machine?: MachineDescription;
  /** False for a predictor that models hardware which a wrong path is meant to damage. */
  readonly exactRepair?: boolean;
}

const SUITES: Readonly<Record<string, (subject: Subject, exactRepair: boolean) => Check[]>> = {
  [PREDICTOR.name]: predictorChecks,
  [REPLACEMENT.name]: replacementChecks,
  [PREFETCHER.name]: prefetcherChecks,
  [CACHE.name]: cacheChecks,
  [MAIN_MEMORY.name]: mainMemoryChecks,
  [MEMORY_ORDER.name]: memoryOrderChecks,
};

/** The checks that a plugin of this one's kind must pass. */
export function contractChecks(plugin: Plugin, options: ContractOptions = {}): Check[] {
  const { parameters, plugins = [], machine, exactRepair = true } = options;
  const registry = registryWith([plugin, ...plugins]);
  const kind = plugin.kind.name;
  const selection = { ...parameters, use: plugin.name };
  if (kind === CORE.name) return machineChecks(registry, { ...machine, core: selection });
  if (kind === OBSERVER.name) {
    const plain = machine ?? { extends: DEFAULT_MACHINE };
    return observerChecks(registry, { ...plain, observers: { ...plain.observers, [plugin.name]: selection } }, plain);
  }
  const checks = [
    ...(SUITES[kind]?.({ registry, selection }, exactRepair) ?? []),
    ...(machine === undefined ? [] : machineChecks(registry, machine)),
  ];
  if (checks.length > 0) return checks;
  throw new TagbusError(
    `A ${kind} plugin is checked inside a machine. Give "machine", one that selects ${plugin.name}.`,
  );
}
