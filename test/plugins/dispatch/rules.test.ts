import { describe, expect, it } from 'vitest';
import { prepare, run } from '../../support/machines.js';
import { cyclesOf, DIVIDE, INDEPENDENT, machineWith, programOf, statsOf, times } from './harness.js';

const entries = (lines, core, rest) => cyclesOf('allocate', lines, machineWith(core, rest));

describe('a dispatch rule', () => {
  const PAIRS = { raw: ['li x5, 1', 'mv x6, x5'], war: ['mv x6, x5', 'li x5, 1'], waw: ['li x5, 1', 'li x5, 2'] };

  it.each(Object.keys(PAIRS))('parts a pair with a %s dependence, and no other', (hazard) => {
    const dispatchRules = [{ use: 'pairing', hazards: [hazard] }];
    for (const [name, pair] of Object.entries(PAIRS))
      expect(entries(pair, { dispatchRules }), name).toEqual([1, name === hazard ? 2 : 1]);
    expect(entries(['nop', 'nop'], { dispatchRules })).toEqual([1, 1]);
  });

  it.each(['mv x6, x5', 'li x5, 1'])('holds "%s" until the divide writes', (line) => {
    expect(entries([DIVIDE, INDEPENDENT, line], { dispatchRules: ['interlock'] })).toEqual([1, 1, 12]);
  });

  it('holds everything behind a branch until the cycle after it executes', () => {
    const lines = [DIVIDE, 'beqz x5, .', INDEPENDENT];
    expect(entries(lines, { dispatchRules: ['waitForBranch'] })).toEqual([1, 1, 13]);
  });

  it.each([
    ['reorderBuffer', { reorderBufferEntries: 6 }, {}, INDEPENDENT],
    ['station', {}, { stations: { all: { count: 6, serves: ['int', 'div'] } } }, 'mv x6, x5'],
    ['memoryQueue', {}, { memoryOrder: { use: 'forward', loadEntries: 5 } }, 'lw x6, 0(x1)'],
  ])('stalls a whole group when two of it would fit: %s', (cause, core, rest, line) => {
    const lines = [DIVIDE, ...times(7, line)];
    const whole = machineWith({ ...core, dispatchRules: ['wholeGroup'] }, rest);
    expect(entries(lines, core, rest).slice(0, 6)).toEqual([1, 1, 1, 1, 2, 2]);
    expect(cyclesOf('allocate', lines, whole)).toEqual([1, 1, 1, 1, 14, 14, 14, 14]);
    expect(statsOf(lines, whole)[`core.dispatchStalls.${cause}`]).toBe(12);
  });

  it('lets an empty core take part of a group that could never fit', () => {
    expect(entries(times(4, INDEPENDENT), { reorderBufferEntries: 3, dispatchRules: ['wholeGroup'] })).toEqual([
      1, 1, 1, 5,
    ]);
  });

  it('gives a short group a whole block, and frees a block only when all of it has retired', () => {
    const core = { branchEndsGroup: true, dispatchRules: [{ use: 'shiftingBlocks', blocks: 2 }] };
    const lines = [INDEPENDENT, DIVIDE, 'beqz x2, .', 'beqz x2, .', INDEPENDENT];
    expect(entries(lines, core)).toEqual([1, 1, 1, 2, 14]);
  });
});

describe('the engine', () => {
  it('limits only the named groups of stations to one instruction a cycle', () => {
    const stations = { int: { count: 4 }, load: { count: 4 } };
    const lines = [...times(2, 'lw x6, 0(x1)'), ...times(2, INDEPENDENT)];
    expect(entries(lines, { onePerStationGroup: ['int'] }, { stations })).toEqual([1, 1, 1, 2]);
  });

  it.each([
    ['nextCycle', 5],
    ['sameCycle', 4],
  ])('reuses a reorder-buffer entry in the %s', (entryReuse, cycle) => {
    expect(entries(times(2, INDEPENDENT), { reorderBufferEntries: 1, entryReuse })).toEqual([1, cycle]);
  });

  it.each([
    ['issue', 17],
    ['commit', 13],
  ])('with systemAt: %s, ends at an ebreak behind a divide in cycle %i', (systemAt, cycles) => {
    expect(run(programOf(DIVIDE, 'ebreak'), machineWith({ systemAt }))).toMatchObject({
      cycles,
      exit: { reason: 'ebreak' },
      registers: { x5: 1024 },
    });
  });

  it('never carries out a system instruction that issued on a wrong path', () => {
    const program = programOf(DIVIDE, 'bnez x5, right', 'ebreak', 'right: li x6, 7');
    expect(run(program, machineWith({ systemAt: 'commit' })).registers.x6).toBe(7);
  });
});

describe('the front end', () => {
  const JUMPS = ['j a', 'nop', 'a: j b', 'nop', 'b: j c', 'nop', 'c: nop'];

  it.each([
    [{}, [1, 2, 3, 4]],
    [{ takenBranches: 2 }, [1, 1, 2, 2]],
    [{ takenBranches: 'unlimited' }, [1, 1, 1, 1]],
    [{ takenBranches: 'unlimited', unresolvedBranches: 2 }, [1, 1, 3, 3]],
  ])('fetches three jumps with %j', (fetch, cycles) => {
    expect(cyclesOf('allocate', JUMPS, machineWith({}, { fetch }))).toEqual(cycles);
  });

  it('ends a group with its row', () => {
    const fetch = { boundary: 'row', rowBytes: 8 };
    expect(cyclesOf('allocate', ['.option norvc', ...times(4, 'nop')], machineWith({}, { fetch }))).toEqual([
      1, 1, 2, 2,
    ]);
  });

  it('decodes a store only in a complex decoder, and nothing after a branch', () => {
    const fetch = { width: 8, decoders: { use: 'row', width: 4, complex: 2, branchEndsGroup: true } };
    const lines = [...times(3, 'sw x2, 0(x1)'), 'nop', 'beqz x2, .', 'nop'];
    expect(cyclesOf('decode', lines, machineWith({ frontEnd: 2 }, { fetch }))).toEqual([2, 2, 3, 3, 3, 4]);
  });
});

describe('station allocation', () => {
  const serves = ['int', 'div'];
  const stations = { none: { count: 1, serves }, one: { count: 1, serves }, two: { count: 2, serves } };
  const selective = machineWith(
    { allocation: { use: 'selective', awaits: { none: 0, one: 1, two: 2 } } },
    { stations },
  );

  function holders(lines, machine, cycle) {
    const simulation = prepare(programOf(...lines), machine);
    simulation.runThrough(cycle);
    const { rows } = simulation.tables().find(({ name }) => name === 'stations');
    return Object.fromEntries(
      rows.filter(([, busy]) => busy).map(([station, , text]) => [station, text.split(' ')[0]]),
    );
  }

  it('takes the cheapest station that can await the missing operands, and then a larger one', () => {
    const lines = [DIVIDE, 'xor x6, x5, x5', 'or x7, x5, x1', 'and x8, x1, x2'];
    expect(holders(lines, selective, 1)).toEqual({ none1: 'div', two1: 'xor', one1: 'or', two2: 'and' });
    expect(statsOf(lines, selective)).toMatchObject({
      'core.allocation.comparatorsPerBus': 5,
      'core.allocation.sources.2': 4,
      'core.allocation.awaited.0': 2,
      'core.allocation.groups.none.occupiedCycles': 11,
    });
  });

  it('stalls while only smaller stations are free, until the operands arrive', () => {
    const lines = [DIVIDE, ...times(3, 'xor x6, x5, x5')];
    expect(cyclesOf('allocate', lines, selective)).toEqual([1, 1, 1, 12]);
    expect(statsOf(lines, selective)['core.allocation.stallCycles.0']).toBe(11);
  });

  it('rotates past a station that has been freed', () => {
    const core = { issueWidth: 1, stationRelease: 'dispatch', stationReuse: 'sameCycle' };
    const ring = (allocation) => machineWith({ ...core, allocation }, { stations: { int: { count: 3 } } });
    const taken = (allocation) =>
      [1, 2, 3, 4].flatMap((cycle) => Object.keys(holders(times(4, 'nop'), ring(allocation), cycle)));
    expect(taken(null)).toEqual(['int1', 'int1', 'int1', 'int1']);
    expect(taken('rotating')).toEqual(['int1', 'int2', 'int3', 'int1']);
  });
});

describe('an impossible mix', () => {
  const SPLIT = { addressStage: 'splitStores', stationRelease: 'dispatch' };
  const stations = { int: { count: 2 } };

  it.each([
    [{ onePerStationGroup: ['alu'] }, { stations }, /names alu, but the stations are: int/],
    [{ allocation: { use: 'selective', awaits: { alu: 1 } } }, { stations }, /names alu, but the stations are: int/],
    [{ allocation: { use: 'selective', awaits: { int: 1 } } }, { stations }, /may await 2 operands.*awaits\.int/],
    [{ allocation: { use: 'selective', awaits: { int: 4 } } }, { stations }, /from 0 to 3/],
    [{ ports: { use: 'shared', table: { a: ['alu'] } } }, {}, /names alu, but the units are: div/],
    [{ ports: { use: 'shared', table: { a: ['div'], b: ['div'] } } }, {}, /lists div twice/],
    [{ addressStage: 'splitStores' }, {}, /Set stationRelease: dispatch/],
    [{ ...SPLIT, reorderBufferEntries: 1 }, {}, /Raise reorderBufferEntries/],
    [SPLIT, { stations: { store: { count: 1 } } }, /stations\.store a count of 2 or more/],
    [{ ...SPLIT, allocation: 'selective' }, {}, /a split store needs two/],
    [{ systemAt: 'commit', commitWidth: null, storeWrite: null }, {}, /needed for systemAt: commit/],
    [{}, { fetch: { decoders: 'row' } }, /Set core\.frontEnd to 2 or more/],
  ])('is refused: %j with %j', (core, rest, message) => {
    expect(() => run('nop', machineWith(core, rest))).toThrow(message);
  });
});
