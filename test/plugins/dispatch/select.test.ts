/** The policies between a station and a unit. */
import { describe, expect, it } from 'vitest';
import { IDEAL_MEMORY, run, stagesOf } from '../../support/machines.js';
import { cyclesOf, DIVIDE, INDEPENDENT, machineWith, programOf, statsOf, times } from './harness.js';

const starts = (lines, core, rest) => cyclesOf('start', lines, machineWith(core, rest));

describe('select', () => {
  // The last two wrap round, to the stations that the divide and `li` have left: the first and the third. In cycle 12 the
  // scan starts at the second station, whose holder has a unit of its own, and so gives the ALU to the youngest.
  const lines = [DIVIDE, 'mul x6, x5, x5', INDEPENDENT, 'mv x7, x5', 'mv x8, x5', 'mv x10, x5'];
  const rest = { stations: { all: { count: 4, serves: ['int', 'mul', 'div'] } }, units: { int: { count: 1 } } };

  it.each([
    ['oldest', [2, 12, 2, 12, 13, 14]],
    ['pseudoFifo', [2, 12, 2, 13, 14, 12]],
  ])('scans reused stations as %s does', (select, cycles) => {
    expect(starts(lines, { select, allocation: 'rotating', stationRelease: 'dispatch' }, rest)).toEqual(cycles);
  });
});

describe('issue ports', () => {
  it('bind to the least loaded unit, so that an operation may wait beside an idle one', () => {
    const lines = [DIVIDE, INDEPENDENT, 'mv x6, x5', INDEPENDENT];
    const rest = { units: { int: { count: 2 } } };
    expect(starts(lines, {}, rest)).toEqual([2, 2, 12, 2]);
    expect(starts(lines, { ports: 'bound' }, rest)).toEqual([2, 2, 12, 3]);
    expect(statsOf(lines, machineWith({ ports: 'bound' }, rest))).toMatchObject({
      'core.ports.issues.int1': 2,
      'core.ports.issues.int2': 1,
    });
  });

  it('forget what was squashed', () => {
    const lines = [DIVIDE, 'bnez x2, right', 'mv x6, x5', 'right: ' + INDEPENDENT];
    const machine = machineWith(
      { ports: 'bound', recovery: 'execute', issueWidth: 3 },
      { units: { int: { count: 2 } } },
    );
    expect(statsOf(lines, machine)).toMatchObject({ 'core.ports.issues.int1': 1, 'core.ports.issues.int2': 0 });
  });
});

describe('the centralized window', () => {
  const SDSP = { extends: 'sdsp', predictor: 'static', ...IDEAL_MEMORY };
  /** Everything that reads x5 is woken in cycle 24. */
  const woken = (...lines) =>
    cyclesOf('start', [DIVIDE, ...lines], SDSP)
      .slice(1)
      .map((cycle) => cycle - 24);
  const [ALU, STORE, LOAD, MULTIPLY] = ['mv x6, x5', 'sw x2, 0(x5)', 'lw x7, 8(x5)', 'mul x8, x5, x2'];

  it('gives port 3 to the older of a store and a third ALU operation', () => {
    expect(woken(ALU, ALU, ALU, STORE)).toEqual([0, 0, 0, 1]);
    expect(woken(ALU, ALU, STORE, ALU)).toEqual([0, 0, 0, 1]);
  });

  it('holds port 2 for one cycle of a multiply, and the multiplier for two', () => {
    expect(woken(MULTIPLY, MULTIPLY, ...times(5, ALU))).toEqual([0, 2, 0, 0, 1, 1, 1]);
  });

  it('issues five in a cycle, the fifth being a mispredicted branch', () => {
    const lines = [ALU, ALU, ALU, LOAD, 'bnez x5, next', 'nop', 'next:'];
    expect(woken(...lines)).toEqual([0, 0, 0, 0, 0]);
  });

  it.each([
    ['beqz', 0],
    ['bnez', 1],
  ])('gives a %s that is predicted untaken %i port cycles', (branch, issues) => {
    expect(statsOf([`${branch} x2, next`, 'nop', 'next: nop'], SDSP)['core.ports.issues.4a']).toBe(issues);
  });

  it('lets loads pass loads, but nothing pass a store nor a store pass anything', () => {
    const [EARLY_LOAD, EARLY_STORE] = ['lw x9, 16(x1)', 'sw x2, 24(x1)'];
    expect(woken(LOAD, EARLY_LOAD)).toEqual([0, -20]);
    expect(woken('sw x5, 0(x1)', EARLY_LOAD)).toEqual([0, 0]);
    expect(woken(LOAD, EARLY_LOAD, EARLY_STORE)).toEqual([0, -20, 0]);
  });

  it("delays a load's result when a multiply and three ALUs return with it", () => {
    const lines = [DIVIDE, MULTIPLY, 'mv x10, x5', 'lw x7, 0(x10)', ...times(3, 'mv x6, x10')];
    expect(cyclesOf('write', lines, SDSP).slice(1)).toEqual([26, 25, 27, 26, 26, 26]);
  });
});

describe("a load's dependant", () => {
  // The last two instructions want the one ALU in cycle 3, and the load's dependant is the older.
  const lines = ['lw x5, 0(x1)', INDEPENDENT, 'mv x6, x5', 'mv x7, x9'];
  const machine = (loadWakeup, miss) =>
    machineWith({ loadWakeup }, { units: { int: { count: 1 } }, memory: { use: 'scripted', extraCycles: [miss] } });

  it.each([
    ['assumeHit', 0, [2, 2, 3, 4], 0],
    ['awaitData', 0, [2, 2, 4, 3], 0],
    ['assumeHit', 5, [2, 2, 8, 4], 1],
    ['awaitData', 5, [2, 2, 9, 3], 0],
    [null, 5, [2, 2, 8, 3], undefined],
  ])('under %s, with a miss of %i cycles', (loadWakeup, miss, cycles, falseIssues) => {
    expect(cyclesOf('start', lines, machine(loadWakeup, miss))).toEqual(cycles);
    expect(statsOf(lines, machine(loadWakeup, miss))['core.falseIssues']).toBe(falseIssues);
  });

  it('does not issue falsely while it lacks another operand, or loses the unit', () => {
    const stats = statsOf(
      [DIVIDE, 'lw x6, 0(x1)', 'add x7, x6, x5', ...times(2, 'add x8, x6, x6')],
      machine('assumeHit', 5),
    );
    expect(stats).toMatchObject({ 'core.falseWakeups': 2, 'core.falseIssues': 1 });
  });
});

describe('a split store', () => {
  const split = (core = {}, rest = {}) =>
    machineWith(
      { addressStage: 'splitStores', stationRelease: 'dispatch', ...core },
      { units: { address: {}, store: { latency: 3 } }, ...rest },
    );

  it('forms its address without its data, so that a load can pass', () => {
    const lines = [DIVIDE, 'sw x5, 0(x1)', 'lw x6, 8(x1)', 'lw x7, 0(x1)'];
    expect(cyclesOf('start', lines, split())).toEqual([2, 2, 3, 15]);
    expect(run(programOf(...lines), split()).registers.x7).toBe(1024);
  });

  it('sends its data without its address', () => {
    // The data's three cycles are over long before the address is formed, in cycle 12.
    const lines = [DIVIDE, 'sw x2, 0(x5)', 'lw x7, 0(x1)'];
    expect(cyclesOf('start', lines, split())).toEqual([2, 12, 13]);
  });

  it.each([
    ['of the issue width', {}, {}, [1, 1, 2]],
    ['reorder-buffer entries', { reorderBufferEntries: 3 }, {}, [1, 6, 11]],
    ['stations', {}, { stations: { store: { count: 3 } } }, [1, 3, 5]],
  ])('takes two %s', (_, core, rest, cycles) => {
    expect(cyclesOf('allocate', times(3, 'sw x2, 0(x1)'), split(core, rest))).toEqual(cycles);
  });
});

describe('the restricted-dataflow core', () => {
  const RDF = { extends: 'rdf', ...IDEAL_MEMORY };

  it.each([
    ['a chain', 'addi x6, x6, 1', 1],
    ['independent additions', INDEPENDENT, 3],
    ['stores', 'sw x2, 0(x1)', 2],
    ['loads', 'lw x6, 0(x1)', 4],
  ])('starts %s at its peak rate', (_, line, perCycle) => {
    const cycles = stagesOf(programOf(...times(96, line)), RDF, ['start']).flat();
    expect(cycles[84] - cycles[24]).toBe(60 / perCycle);
  });
});
