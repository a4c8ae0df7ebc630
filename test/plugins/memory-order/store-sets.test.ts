import { expect, it } from 'vitest';
import { buildServices } from '../../../lab/testing/memory-order-bench.js';
import { StoreSets } from '../../../plugins/memory-order/store-sets.js';
import { workspace } from '../../support/machines.js';

function buildPredictor(clearCycles = 1_000_000) {
  const services = buildServices(workspace.registry);
  const predictor = new StoreSets({ setIdEntries: 4096, sets: 128, clearCycles }, services);
  const violate = (load, store) => predictor.violation({ instruction: { pc: load } }, { instruction: { pc: store } });
  return { ...services, predictor, violate };
}

// Derived from the rules of Chrysos and Emer, Memory Dependence Prediction Using Store Sets (1998).
it('forms sets from violations, and chains each access behind the last store of its set', () => {
  const { predictor, violate, fetch, window } = buildPredictor();
  violate(0x100, 0x200);
  violate(0x104, 0x204);
  violate(0x100, 0x208);
  violate(0x108, 0x204);
  violate(0x104, 0x200);
  expect([0x100, 0x104, 0x200, 0x208, 0x108, 0x204].map((pc) => predictor.setOf(pc))).toEqual([0, 0, 0, 0, 1, 1]);

  const waitsFor = [];
  let stores = [];
  const allocate = (op, pc) => {
    const record = fetch({ op, pc, number: waitsFor.length + 1 });
    predictor.allocate(record);
    waitsFor.push(stores.findLast((store) => predictor.mustWait(record, store))?.plan.number ?? null);
    if (op === 'store') stores.push(record);
    return record;
  };
  const [first, second, third] = [0x200, 0x204, 0x208].map((pc) => allocate('store', pc));
  allocate('load', 0x104);
  allocate('load', 0x108);
  predictor.storeIssued(first);
  allocate('load', 0x100);
  predictor.storeIssued(third);
  allocate('load', 0x100);
  for (const store of [third, second]) predictor.storeSquashed(store);
  while (window.tail > second.sequence) window.pop();
  stores = [first];
  allocate('load', 0x108);
  expect(waitsFor).toEqual([null, null, 1, 3, 2, 3, null, null]);
});

it('forgets its sets after clearCycles', () => {
  const { predictor, violate, fetch, scheduler } = buildPredictor(100);
  violate(0x100, 0x200);
  const sets = [99, 100].map((cycle) => {
    scheduler.now = cycle;
    predictor.allocate(fetch({ op: 'load', pc: 0x100 }));
    return predictor.setOf(0x100);
  });
  expect(sets).toEqual([0, -1]);
});
