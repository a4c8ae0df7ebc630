/** Binds a resolved machine's plugins in a container of its own. */
import { Clock, Composer, Probes, type Registry, Scheduler } from '../../kernel/index.js';
import { BUILD_DEFAULT, CORE, type MachineEvents, PROBES, STATISTICS } from '../../plugins/contracts/core.js';
import { FRONT_END } from '../../plugins/contracts/front-end.js';
import { MEMORY_ORDER } from '../../plugins/contracts/memory-order.js';
import { PREDICTOR, PREDICTOR_ROLES, PREDICTORS } from '../../plugins/contracts/predictor.js';
import { STATIONS, UNITS } from '../../plugins/contracts/resources.js';
import { CLOCK, PHASE_NAMES, SCHEDULER } from '../../plugins/contracts/time.js';
import { provideHierarchy } from './cache-hierarchy.js';
import type { MachineConfig } from './sections.js';

/** Nothing is built until it is asked for, so a caller that wants only the caches gets only those. */
export function composeMachine(config: MachineConfig, registry: Registry): Composer {
  const composer = new Composer(registry);
  const scheduler = new Scheduler(PHASE_NAMES);
  composer
    .provide(SCHEDULER, scheduler)
    .provide(CLOCK, new Clock(scheduler))
    .provide(PROBES, new Probes<MachineEvents>())
    .provide(STATISTICS, composer.statistics)
    .provide(BUILD_DEFAULT, (kind, name, path) => composer.build(kind, registry.resolve(kind.name, name, path), path))
    .provide(UNITS, config.units ?? {})
    .provide(STATIONS, config.stations ?? {})
    .providePlugin(CORE, config.core, 'core')
    .provideLazily(PREDICTORS, () =>
      Object.fromEntries(
        PREDICTOR_ROLES.flatMap((role) => {
          const selection = config[role];
          return selection === undefined ? [] : [[role, composer.build(PREDICTOR, selection, role)]];
        }),
      ),
    );
  if (config.fetch !== undefined) composer.providePlugin(FRONT_END, config.fetch, 'fetch');
  if (config.memoryOrder !== undefined) composer.providePlugin(MEMORY_ORDER, config.memoryOrder, 'memoryOrder');
  if (config.memory !== undefined) provideHierarchy(composer, config.caches ?? {}, config.memory);
  return composer;
}
