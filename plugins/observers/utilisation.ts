/** How busy each group of units, stations and buses is, as statistics. */
import { definePlugin, UNLIMITED } from '../../kernel/index.js';
import { CORE, OBSERVER, type Observer } from '../contracts/index.js';

export const utilisation = definePlugin({
  kind: OBSERVER,
  name: 'utilisation',
  summary: 'For each group of units, stations and buses, the mean number in use, and their share of all that there are',
  needs: { core: CORE.token },
  create(_, { core }, { statistics }): Observer {
    const totals = core.watchUtilisation?.();
    totals?.resources.forEach(({ kind, name, count }, index) => {
      statistics.ratio(`${kind}.${name}.inUse`, () => [totals.used[index], totals.cycles]);
      if (count < UNLIMITED)
        statistics.ratio(`${kind}.${name}.share`, () => [totals.used[index], count * totals.cycles]);
    });
    return { finish: (lastCycle = core.lastCycle) => totals?.finish(lastCycle) };
  },
});
