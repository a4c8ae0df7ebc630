import { expect, it } from 'vitest';
import { buildUnit } from './harness.js';

const load = (address, size = 8) => ({ op: 'load', address, size });
const store = (address, value, size = 8) => ({ op: 'store', address, value, size });

function buildTable(parameters = {}, options = {}) {
  const bench = buildUnit({ use: 'renameTable', ...parameters }, options);
  const execute = (plan, hitCycles = 2) => {
    const record = bench.present(plan);
    expect(bench.tryStart(record, hitCycles)).toBe(true);
    return record;
  };
  const complete = (plan) => {
    const record = execute(plan);
    bench.commit(record);
    return bench.valueOf(record);
  };
  const mapped = () => bench.unit.tables()[0].rows.map((row) => Number(row[2]));
  return { ...bench, execute, complete, mapped };
}

// Derived from section 2 of Pusdesris, VanderSloot and Mudge, A Memory Rename Table to Reduce Energy and Improve
// Performance (2014). The paper has no worked example.
it('forwards, coalesces and evicts as derived for twelve accesses', () => {
  const table = buildTable();
  const plans = [
    ...[load(0x1000), load(0x1000), store(0x1080, 1), store(0x1080, 2), load(0x1080), load(0x1100), store(0x1180, 3)],
    ...[0x1008, 0x1200, 0x1000, 0x1080, 0x1180].map((address) => load(address)),
  ];
  const hits = [];
  const loaded = [];
  for (const plan of plans) {
    hits.push(table.mapped().includes(plan.address));
    const value = table.complete(plan);
    if (plan.op === 'load') loaded.push(Number(value));
  }
  expect(hits).toEqual([false, true, false, true, true, false, false, false, false, false, false, true]);
  expect(loaded).toEqual([0, 0, 2, 0, 0, 0, 0, 2, 3]);
  expect([table.cacheCount('Read'), table.cacheCount('Write'), table.bytes[0x1180]]).toEqual([6, 1, 0]);

  expect(table.unit.drain()).toBe(false);
  table.scheduler.run();
  expect(table.unit.drain()).toBe(true);
  expect([table.cacheCount('Write'), table.bytes[0x1180], table.mapped()]).toEqual([2, 3, []]);
  expect(['cacheReads', 'cacheWrites', 'forwarded', 'coalesced'].map(table.statistic)).toEqual([6, 2, 3, 1]);
});

it('takes a cycle more than the cache on a miss and a cycle less on a hit', () => {
  const table = buildTable();
  const cycles = (record) => record.endCycle - record.startCycle + 1;
  expect(cycles(table.execute(load(0x1000), 3))).toBe(4);
  table.runUntil(() => false, 5);
  expect(cycles(table.execute(load(0x1000), 3))).toBe(2);
});

it.each([false, true])('makes a hit wait for a squashed load’s miss (announced late: %s)', (pending) => {
  const table = buildTable({}, { missCycles: () => 10, pending: () => pending });
  const older = table.present(load(0x1000));
  const younger = table.execute(load(0x1000));
  expect(table.tryStart(older)).toBe(true);
  table.squash(younger.sequence);
  table.scheduler.run();
  expect([older.endCycle, older.missDelay, table.cacheCount('Read')]).toEqual([12, 10, 1]);
});

it('merges stored bytes with the cache’s across two granules, and writes back only those stored', () => {
  const table = buildTable();
  table.bytes.fill(0xee, 0x1000, 0x1010);
  table.complete(store(0x1007, 0x2211, 2));
  expect([table.complete(load(0x1007, 2)), table.cacheCount('Read')]).toEqual([0x2211n, 0]);
  expect([table.complete(load(0x1006, 4)), table.cacheCount('Read')]).toEqual([0xee2211een, 2]);
  table.bytes[0x1006] = 0xdd;
  table.unit.drain();
  expect([...table.bytes.subarray(0x1006, 0x100a)]).toEqual([0xdd, 0x11, 0x22, 0xee]);
});

it('keeps an older uncommitted store through a squash, and drops the younger', () => {
  const table = buildTable();
  table.execute(store(0x1000, 1));
  table.squash(table.execute(store(0x1000, 2)).sequence);
  expect(table.valueOf(table.execute(load(0x1000)))).toBe(1n);
});

it('starts only the accesses in its issue slots', () => {
  const table = buildTable();
  const loads = [0, 1, 2, 3, 4].map((index) => table.present(load(0x1000 + 8 * index)));
  expect(loads.map((record) => table.unit.mayAccess(record))).toEqual([true, true, true, true, false]);
});

it('does not let a store pass a load that has no address or the same one', () => {
  const table = buildTable();
  const older = table.allocate(load(0x1000));
  const [same, other] = [table.present(store(0x1000, 1)), table.present(store(0x2000, 1))];
  expect(table.unit.mayAccess(other)).toBe(false);
  table.giveAddress(older);
  expect([table.unit.mayAccess(same), table.unit.mayAccess(other)]).toEqual([false, true]);
});

it('keeps a way of every set for the oldest access', () => {
  const table = buildTable();
  const oldest = table.present(load(0x1000));
  for (const address of [0x1080, 0x1100, 0x1180]) table.execute(store(address, 1));
  expect(table.tryStart(table.present(store(0x1200, 1)))).toBe(false);
  expect(table.tryStart(oldest)).toBe(true);
});

it('refuses a table of one set', () => {
  expect(() => buildTable({ entries: 4, ways: 4 })).toThrow(/fewer than two sets. Raise entries or lower ways/);
});
