/** The memory-order bench, with shorthands for tests that play the core by hand. */
import { buildUnit as buildBench } from '../../../lab/testing/memory-order-bench.js';
import { Access, MEMORY_ORDER } from '../../../plugins/contracts/index.js';
import { workspace } from '../../support/machines.js';

export const memoryOrderNames = (registry = workspace.registry) =>
  registry.all().flatMap(({ kind, name }) => (kind === MEMORY_ORDER ? [name] : []));

/** `client` overrides the members of a core that does nothing but note what it is told. */
export function buildUnit(selection, { client = {}, registry = workspace.registry, ...options } = {}) {
  const replays = [];
  const passive = {
    canReplay: true,
    writesEarly: false,
    accessHoldsUnit: false,
    done: (record, lastCycle) => (record.endCycle = lastCycle),
    wake() {},
    resume() {},
    replay: (load) => replays.push(load),
  };
  const bench = buildBench(
    { registry, selection },
    { missCycles: () => 0, pending: () => false, ...options, client: { ...passive, ...client } },
  );

  function allocate(plan) {
    const record = bench.fetch(plan);
    bench.unit.allocate(record);
    return record;
  }

  return {
    ...bench,
    replays,
    allocate,
    /** Allocates an access whose operands are all there. */
    present(plan) {
      const record = allocate(plan);
      bench.giveAddress(record);
      if (plan.op === 'store') bench.giveData(record);
      return record;
    },
    cacheCount: (kind) => bench.traffic.filter((access) => access.kind === Access[kind]).length,
    statistic: (name) => bench.composer.statistics.snapshot()[`unit.${name}`],
  };
}
