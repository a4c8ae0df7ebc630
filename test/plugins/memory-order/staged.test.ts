import { describe, expect, it } from 'vitest';
import { NEVER } from '../../../plugins/contracts/index.js';
import { buildUnit } from './harness.js';

const MISSING_LINE = 0x100;

/**
 * `ready` is the first cycle in which an access has its operands, and `safe` the first with no unresolved branch ahead
 * of it. A miss seen in HM in cycle t may take AC in t + 11.
 */
function runModel(model, plans, { pending = false, lastCycle = 60 } = {}) {
  const bench = buildUnit(model, {
    missCycles: (address) => (address >> 5 === MISSING_LINE >> 5 && bench.scheduler.now < 12 ? 10 : 0),
    pending: () => pending,
  });
  const records = plans.map((plan) => bench.allocate({ ready: 1, safe: 1, ...plan }));
  const places = [];
  bench.runUntil((cycle) => {
    places[cycle - 1] = bench.unit.tables()[0].rows.map((row) => row[2]);
    bench.unit.branchSafe(records.filter(({ plan }) => plan.safe <= cycle).length);
    for (const record of records) {
      if (record.plan.ready === cycle) {
        bench.giveAddress(record);
        if (record.plan.op === 'store') bench.giveData(record);
      }
      if (record.plan.ready <= cycle && record.startCycle === NEVER) bench.tryStart(record);
    }
    return false;
  }, lastCycle);
  const [ea, ac] = ['startCycle', 'endCycle'].map((stage) => records.map((record) => record[stage]));
  return { ...bench, records, ea, ac, places };
}

// Derived from section III of Pereira and Chaves Filho, Avaliação de Modelos de Acesso à Memória de Dados em
// Arquiteturas Super Escalares. The paper has no worked example.
const SIX_ACCESSES = [
  { op: 'load', address: MISSING_LINE },
  { op: 'load', address: 0x200 },
  { op: 'store', address: 0x300, safe: 14, value: 7 },
  { op: 'load', address: 0x300, safe: 14 },
  { op: 'load', address: 0x400, ready: 12, safe: 14 },
  { op: 'load', address: 0x500, safe: 14 },
];

describe.each([false, true])('when the cache announces a miss late: %s', (pending) => {
  it.each([
    ['model0', [1, 14, 17, 20, 23, 26], [13, 16, 19, 22, 25, 28], 0],
    ['model1', [1, 2, 14, 15, 16, 17], [13, 14, 16, 17, 18, 19], 0],
    ['model2', [1, 2, 14, 15, 16, 17], [13, 4, 16, 17, 18, 19], 0],
    ['model3', [1, 2, 3, 4, 12, 13], [13, 4, 14, 6, 15, 16], 1],
    ['model4', [1, 2, 3, 4, 12, 5], [13, 4, 14, 15, 16, 7], 0],
    // A hit ends as it issues, the miss 10 cycles later, and the store once it is safe.
    ['modelIdeal', [1, 2, 3, 4, 12, 5], [11, 2, 14, 4, 12, 5], 1],
  ])('%s takes six accesses through EA and AC in the derived cycles', (model, ea, ac, forwarded) => {
    const result = runModel(model, SIX_ACCESSES, { pending });
    expect({ ea: result.ea, ac: result.ac, forwarded: result.statistic('forwarded') }).toEqual({ ea, ac, forwarded });
    expect(result.valueOf(result.records[3])).toBe(7n);
    expect(result.records.map(({ missDelay }) => missDelay)).toEqual([10, 0, 0, 0, 0, 0]);
  });
});

it('shows where each access waits, and counts those that went early', () => {
  const [queued, parked] = ['model3', 'model4'].map((model) => runModel(model, SIX_ACCESSES));
  expect(queued.places[6]).toEqual(['MAQ', 'done', 'MAQ', 'AC', 'not issued', 'not issued']);
  expect(parked.places[6]).toEqual(['MAF', 'done', 'MAF', 'LDF', 'not issued', 'HM']);
  expect([parked.statistic('reordered'), parked.statistic('speculative')]).toEqual([2, 1]);
});

it.each(['model2', 'model3'])('%s queues a hit behind a miss that it partly overlaps', (model) => {
  // The store's line has arrived by cycle 12, but the store is behind a later miss until cycle 21.
  const { ac, records, valueOf } = runModel(model, [
    { op: 'load', address: MISSING_LINE + 8, ready: 8 },
    { op: 'store', address: MISSING_LINE + 1, size: 1, value: 7 },
    { op: 'load', address: MISSING_LINE, ready: 12 },
  ]);
  expect(ac).toEqual([20, 21, 22]);
  expect(valueOf(records[2])).toBe(0x700n);
});

it('model 4 parks a store behind an older load with no address, where the ideal model lets it pass', () => {
  const plans = [
    { op: 'load', address: 0x200, ready: 10 },
    { op: 'store', address: 0x300, value: 7 },
  ];
  const parked = runModel('model4', plans);
  expect(parked.ac).toEqual([12, 13]);
  expect(parked.places[5]).toEqual(['not issued', 'STF']);
  expect(runModel('modelIdeal', plans).ac).toEqual([10, 1]);
});
