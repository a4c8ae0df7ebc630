/** Binds a resolved machine's plugins in scopes of their own: one for the system, and a child for its core. */
import { Clock, Composer, Probes, type Registry, type ResolvedSelection, Scheduler } from '../../kernel/index.js';
import {
  BUILD_DEFAULT,
  CLOCK,
  type MachineEvents,
  PROBES,
  SCHEDULER,
  STATISTICS,
} from '../../plugins/contracts/index.js';
import { PHASE_NAMES } from '../../plugins/contracts/time.js';
import type { MachineConfig } from './sections.js';

export interface Composition {
  /** Time, probes, statistics, main memory and the lower caches. Release it once all that is wanted has been built. */
  readonly system: Composer;
  /** The core, with its front end, predictors, memory unit and first caches. */
  readonly core: Composer;
}

/** Nothing is built until it is asked for, so a caller that wants only the caches gets only those. */
export function composeMachine(machine: MachineConfig, registry: Registry, stepsEveryCycle = false): Composition {
  const config: Record<string, unknown> = { ...machine };
  const system = new Composer(registry);
  const core = system.onlyChild();
  const scheduler = new Scheduler(PHASE_NAMES);
  system
    .provide(SCHEDULER, scheduler)
    .provide(CLOCK, new Clock(scheduler, 1, stepsEveryCycle))
    .provide(PROBES, new Probes<MachineEvents>())
    .provide(STATISTICS, system.statistics);
  core.provide(BUILD_DEFAULT, (kind, name, path) => core.build(kind, registry.resolve(kind.name, name, path), path));
  for (const section of registry.sections()) {
    const value = config[section.name];
    if (section.compose) {
      section.compose(value, { system, own: core, plugins: registry, config });
    } else if (value !== undefined && section.provides.length > 0) {
      const scope = section.shared ? system : core;
      scope.provideLazily(section.provides[0], () =>
        scope.build({ name: section.kind }, value as ResolvedSelection, section.name),
      );
    }
  }
  return { system, core };
}

/** Builds the optional sections that the machine gives, whether or not anything has asked for them. */
export function buildOptionalSections(machine: MachineConfig, registry: Registry, core: Composer): void {
  for (const { name, presence, provides } of registry.sections()) {
    if (presence === 'optional' && Object.hasOwn(machine, name)) for (const token of provides) core.get(token);
  }
}
