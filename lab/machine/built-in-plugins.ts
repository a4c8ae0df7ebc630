import { Registry } from '../../kernel/index.js';
import { arbiterPlugins } from '../../plugins/arbiters/index.js';
import { cachePlugins } from '../../plugins/caches/index.js';
import { corePlugins } from '../../plugins/cores/index.js';
import { dispatchPlugins } from '../../plugins/dispatch/index.js';
import { frontEndPlugins } from '../../plugins/frontends/index.js';
import { isaPlugins } from '../../plugins/isa/index.js';
import { memoryOrderPlugins } from '../../plugins/memory-order/index.js';
import { observerPlugins } from '../../plugins/observers/index.js';
import { predictorPlugins } from '../../plugins/predictors/index.js';
import { prefetcherPlugins } from '../../plugins/prefetchers/index.js';
import { registerStatePlugins } from '../../plugins/register-state/index.js';
import { replacementPlugins } from '../../plugins/replacement/index.js';
import { staticSchedulerPlugins } from '../../plugins/static-schedulers/index.js';
import { stationPolicyPlugins } from '../../plugins/station-policies/index.js';

/** A new registry that holds every built-in plugin. */
export function builtInPlugins(): Registry {
  return new Registry([
    ...corePlugins,
    ...frontEndPlugins,
    ...registerStatePlugins,
    ...stationPolicyPlugins,
    ...dispatchPlugins,
    ...arbiterPlugins,
    ...staticSchedulerPlugins,
    ...predictorPlugins,
    ...memoryOrderPlugins,
    ...cachePlugins,
    ...replacementPlugins,
    ...prefetcherPlugins,
    ...observerPlugins,
    ...isaPlugins,
  ]);
}
