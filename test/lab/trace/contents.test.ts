/** What a trace holds besides the timeline. */
import { describe, expect, test } from 'vitest';
import { TRACE_KINDS } from '../../../lab/trace/selection.js';
import { IDEAL_MEMORY, prepare, scenarioOf } from '../../support/machines.js';
import { comparable, HAZARDS, LOOP, ofKind, read, traced } from './harness.js';

const recorded = async (scenario, machine, trace = {}, options = {}) => {
  const { result, bytes } = await traced(scenario, machine, { trace, ...options });
  return { result, bytes, ...(await read(bytes)) };
};
const ALL = { kinds: TRACE_KINDS };

describe.each(['functional', 'ooo'])('on %s', (machine) => {
  test('producers are the last writers of registers and bytes', async () => {
    const source = `
      li t0, 5            # 1
      li t0, 7            # 2
      add t1, t0, t2      # 3
      sw t1, -8(sp)       # 4
      sb t0, -7(sp)       # 5
      lw a1, -8(sp)       # 6
      lb a2, -8(sp)       # 7
      lw a3, -4(sp)       # 8
      li a0, 0            # 9
      li a7, 214          # 10: brk returns an address in a0
      ecall               # 11
      add a4, a0, a7      # 12
      addi a5, sp, -8     # 13
      lr.w a6, (a5)       # 14
      amoadd.w a6, t0, (a5)
      lw a6, (a5)`;
    const { retired } = await recorded(source, machine);
    const producers = (number) => retired[number - 1].producers;
    expect([3, 4, 12].map(producers)).toEqual([
      [2, 0],
      [0, 3],
      [11, 10],
    ]);
    expect([6, 7, 8, 14, 15, 16].map((number) => retired[number - 1].memoryProducer)).toEqual([5, 4, 0, 5, 5, 15]);
  });

  test('a store that shares an entry of the table is not taken for a producer', async () => {
    const source = '.data\na: .space 16388\n.text\nla a0, a\nla a1, a+16384\nsw a0, 0(a0)\nlw a2, 0(a1)';
    expect((await recorded(source, machine)).retired.at(-1).memoryProducer).toBe(0);
  });

  test('values keep all 64 bits', async () => {
    const source = 'addi a1, a0, 2\nsd a1, -8(sp)\nsh a1, -8(sp)\nfmv.d.x f1, a0\nli a2, 0\nbnez a2, 1f\n1:';
    const scenario = scenarioOf(source, '{a0: 0xfedcba9876543211}', 64);
    expect((await recorded(scenario, machine, { kinds: ['values'] })).retired.map(({ value }) => value)).toEqual([
      ...[0xfedcba9876543213n, 0xfedcba9876543213n, 0x3213n, 0xfedcba9876543211n, 0n, undefined],
    ]);
    expect((await recorded(scenario, machine)).retired[0].value).toBeUndefined();
  });
});

test('every instruction fetched retires or is squashed, and a wrong path follows its branch', async () => {
  const { items, retired } = await recorded(HAZARDS, 'ooo', ALL);
  const squashed = ofKind(items, 'squashed');
  const ids = [...retired, ...squashed].map(({ fetchId }) => fetchId);
  expect(new Set(ids).size).toBe(ids.length);
  const branch = retired.find(({ instruction, mispredicted }) => mispredicted && instruction.text.startsWith('bne'));
  const wrongPath = squashed.filter(
    ({ fetchId }) => branch.fetchId < fetchId && fetchId < retired[branch.number].fetchId,
  );
  expect(wrongPath.map(({ instruction }) => instruction.pc)).toContain(
    branch.taken ? branch.instruction.pc + 4 : branch.instruction.target,
  );
  expect(squashed.some(({ cycles }) => cycles.start !== undefined)).toBe(true);
  for (const { cycle, cycles } of squashed) expect(Math.max(...Object.values(cycles))).toBeLessThanOrEqual(cycle);
});

test('cache accesses and memory ordering add up to the statistics, and name their instructions', async () => {
  const { items, retired, result } = await recorded(HAZARDS, 'ooo', ALL);
  const { stats } = result;
  const accesses = ofKind(items, 'cacheAccess');
  for (const name of ['l1i', 'l1d', 'l2']) {
    const own = accesses.filter(({ cache }) => cache === name);
    const sum = (...keys) => keys.reduce((total, key) => total + stats[`${name}.${key}`], 0);
    expect(own).toHaveLength(sum('reads', 'writes'));
    expect(own.filter(({ hit }) => !hit)).toHaveLength(sum('readMisses', 'writeMisses', 'mergedMisses'));
  }
  const stores = retired.filter(({ instruction }) => instruction.writesMemory);
  expect(accesses.filter(({ cache, access }) => cache === 'l1d' && access === 'write')).toMatchObject(
    stores.map(({ address, instruction, cycle }) => ({ address, pc: instruction.pc, cycle })),
  );
  const missesAlone = ofKind((await recorded(HAZARDS, 'ooo')).items, 'cacheAccess');
  expect(comparable(missesAlone)).toEqual(comparable(accesses.filter(({ hit }) => !hit)));

  const events = (name) => ofKind(items, 'memoryOrder').filter(({ action }) => action === name);
  for (const [action, stat] of Object.entries({ forward: 'forwarded', holdBack: 'refusals', replay: 'replays' })) {
    expect(events(action)).toHaveLength(stats[`memoryOrder.${stat}`]);
    expect(events(action)).not.toHaveLength(0);
  }
  const [{ access, other }] = events('replay');
  expect([access.instruction.text, other.instruction.text]).toEqual(['lw x6, 0(x8)', 'sw x9, 0(x5)']);
  expect(ofKind(items, 'squashed').map(({ fetchId }) => fetchId)).toContain(access.fetchId);
  expect(other.fetchId).toBe(stores[0].fetchId);
});

describe("a plugin's event", () => {
  const emitting = (fields) => ({
    meddle({ probes }) {
      probes.on('retire', (instruction) =>
        probes.probe('pluginEvent').emit({ name: 'mine.seen', fields, instruction }),
      );
    },
  });

  test('keeps its name, instruction and typed fields', async () => {
    const fields = { text: 'é\n', empty: '', zero: 0, less: -3, half: 0.5, nan: NaN, no: false };
    Object.assign(fields, { most: 2n ** 64n - 1n, least: -(2n ** 63n), odd: 2n ** 53n + 1n });
    const { items, retired } = await recorded('nop', 'inorder', {}, emitting(fields));
    const [{ cycle, instruction }] = retired;
    expect(ofKind(items, 'event')).toEqual([
      { kind: 'event', name: 'mine.seen', cycle, fields, subject: { fetchId: 0, instruction } },
    ]);
  });

  test.each([2n ** 64n, [1]])('with the field %s is refused', async (bad) => {
    await expect(recorded('nop', 'inorder', {}, emitting({ bad }))).rejects.toThrow('field bad of the event mine.seen');
  });
});

test('tables are those of the machine at the end of each cycle asked for, the last included', async () => {
  const machine = { extends: 'tomasulo', ...IDEAL_MEMORY };
  const tables = [
    { first: 6, last: 1e9 },
    { first: 2, last: 2 },
    { first: 7, last: 8 },
  ];
  for (const source of [LOOP, `${LOOP}\nebreak`]) {
    const simulation = prepare(source, machine);
    const expected = [];
    for (let cycle = 2; !simulation.finished; cycle = Math.max(cycle + 1, 6)) {
      simulation.runThrough(cycle);
      if (simulation.cycle === cycle) expected.push({ kind: 'tables', cycle, tables: simulation.tables() });
    }
    expect(ofKind((await recorded(source, machine, { tables })).items, 'tables')).toEqual(expected);
  }
});

test('an interval has the totals of a run that stops there', async () => {
  const intervals = ofKind((await recorded(HAZARDS, 'ooo', { interval: 20 })).items, 'interval');
  expect(intervals.map(({ instructions }) => instructions)).toEqual([20, 40, 60]);
  let before = 0;
  for (const interval of intervals) {
    const { cycles, cycleCauses, stats } = (await traced(HAZARDS, 'ooo', { maxInstructions: interval.instructions }))
      .result;
    expect(interval).toMatchObject({ cycles, cycleCauses, ownCycles: cycles - before, ownInstructions: 20 });
    for (const name of ['memoryOrder.loads', 'l1i.readMisses', 'predictor.branches'])
      expect(interval.stats[name]).toBe(stats[name]);
    before = cycles;
  }
});

test('after a skip, a trace counts from the first instruction that is timed', async () => {
  const source = 'li a0, 5\nli a1, 6\nfence\nadd a2, a0, a1\nadd a3, a2, a0\nnop';
  const { retired, items, footer } = await recorded(source, 'inorder', { interval: 4 }, { skip: 2 });
  expect(retired).toMatchObject([[], [0, 0], [2, 0], []].map((producers, index) => ({ number: index + 1, producers })));
  expect(ofKind(items, 'interval')).toMatchObject([{ instructions: 4, cycles: footer.cycles }]);
});

describe('a filter leaves the records that it keeps as they were', async () => {
  const whole = await recorded(HAZARDS, 'ooo', { ...ALL, interval: 10 });
  const expectKept = async (filter, expected) => {
    const { items } = await recorded(HAZARDS, 'ooo', { ...ALL, interval: 10, ...filter });
    expect(comparable(items)).toEqual(comparable(expected));
  };
  const [from, to] = [whole.retired[14], whole.retired[44]];

  test('by cycle', async () => {
    const expected = whole.items.filter(({ cycle }) => from.cycle <= cycle && cycle <= to.cycle);
    await expectKept({ cycles: { first: from.cycle, last: to.cycle } }, expected);
  });

  test('by instruction', async () => {
    const expected = whole.items.slice(whole.items.indexOf(whole.retired[13]) + 1, whole.items.indexOf(to) + 1);
    await expectKept({ instructions: { first: 15, last: 45 } }, expected);
  });

  test('by kind', async () => {
    const expected = whole.items.filter(({ kind, hit }) => kind === 'squashed' || hit);
    await expectKept({ kinds: ['squashes', 'hits'] }, expected);
  });
});

test('a program that does little but miss stays within 40 bytes an instruction', async () => {
  const source = `.bss\nall: .space 0x800000\n.text\nla a0, all\nli a1, 4160\nloop:\n${'lw a2, 0(a0)\nadd a0, a0, a1\n'.repeat(2)}j loop`;
  const { bytes, result, pieces } = await traced(source, 'inorder', { maxInstructions: 4000 });
  expect(result.stats['l2.readMisses']).toBeGreaterThan(1500);
  expect((bytes.length - pieces[0].length) / 4000).toBeLessThanOrEqual(40);
});
