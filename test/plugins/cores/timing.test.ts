/** The options and rules that no bundled published table exercises. Each figure follows from the rule beside it. */
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { IDEAL_MEMORY, run, scenarioOf, simulationOf, stagesOf, workspace } from '../../support/machines.js';

const variant = (preset, core, rest = {}) => ({ extends: preset, core, ...rest });
const column = (source, machine, stage) => stagesOf(source, machine, [stage]).flat();
const adds = (count) => Array.from({ length: count }, (_, index) => `addi x${5 + (index % 16)}, x0, 1`).join('\n');

describe('the in-order pipeline', () => {
  it.each([
    ['ID', 1],
    ['EX', 2],
    ['MEM', 3],
  ])('loses, resolving in %s, %i cycles to a taken branch', (branchResolve, lost) => {
    const source = 'beq x0, x0, 1f\n li x5, 1\n li x5, 2\n li x5, 3\n 1: nop';
    const { cycles, registers } = run(source, variant('five-stage', { branchResolve }));
    expect([cycles, registers.x5]).toEqual([2 + 4 + lost, 0]);
  });

  it('stalls a branch in ID two cycles behind a load, and a store of its data not at all', () => {
    expect(run('lw x5, 0(sp)\n bnez x5, 1f\n 1:', variant('five-stage', { branchResolve: 'ID' })).cycles).toBe(
      2 + 4 + 2,
    );
    expect(run('lw x5, 0(sp)\n sw x5, 4(sp)', 'five-stage').cycles).toBe(2 + 4);
  });

  it('stalls once at distance two without forwarding, and once more without write before read', () => {
    const source = 'li x5, 1\n nop\n mv x6, x5';
    expect(run(source, variant('five-stage', { forwarding: false })).cycles).toBe(3 + 4 + 1);
    expect(run(source, variant('five-stage', { forwarding: false, writeBeforeRead: false })).cycles).toBe(3 + 4 + 2);
  });

  // The multiply executes in 3 to 9 and writes in 11; the add takes 4 cycles and writes two after its last.
  it.each([
    ['none', 4],
    ['order', 7],
    ['execute', 10],
  ])('under waw: %s starts a second writer in cycle %i', (waw, start) => {
    expect(column('fmul.d f1, f2, f3\n fadd.d f1, f2, f3', variant('five-stage', { waw }), 'start')).toEqual([
      3,
      start,
    ]);
  });

  it('freezes for exactly the miss time, or with freezeOnMiss off lets independent work by', () => {
    const missing = { caches: { l1d: { sizeBytes: 1024, ways: 2, lineBytes: 16 } }, memory: { latencyCycles: 20 } };
    const source = `lw x4, 0(sp)\n ${adds(30)}`;
    expect(run(source, variant('five-stage', {}, missing)).cycles).toBe(31 + 4 + 20);
    expect(run(source, variant('five-stage', { freezeOnMiss: false }, missing)).cycles).toBe(31 + 4);
  });

  // Two stages lie before issue, and one execute and one write cycle after it.
  it.each([1, 2, 4])('starts independent instructions %i at a time', (issueWidth) => {
    expect(run(adds(16), variant('inorder', { issueWidth }, IDEAL_MEMORY)).cycles).toBe(16 / issueWidth + 4);
  });

  it('splits a dependent pair, and then slides or keeps step', () => {
    const source = 'li x5, 1\n mv x6, x5\n li x7, 1\n li x8, 1';
    expect(column(source, variant('inorder', { issueWidth: 2 }, IDEAL_MEMORY), 'start')).toEqual([4, 5, 5, 6]);
    expect(column(source, variant('inorder', { issueWidth: 2, grouping: 'lockstep' }, IDEAL_MEMORY), 'start')).toEqual([
      4, 5, 6, 6,
    ]);
  });
});

describe('the scoreboard', () => {
  it('mispredicts only if it has a stage in which to fetch ahead', () => {
    const loop = 'li x5, 5\n 1: addi x5, x5, -1\n bnez x5, 1b\n nop';
    const figures = (frontEnd, predictor) => {
      const { cycles, stats } = run(loop, variant('cdc6600', { frontEnd }, { predictor }));
      return [stats['predictor.mispredictions'], cycles];
    };
    const [, idealCycles] = figures(0, 'oracle');
    expect(figures(0, null)).toEqual([0, idealCycles]);
    // Without a predictor, each of the four taken branches finds the wrong instruction fetched.
    expect(figures(1, null)[0]).toBe(4);
  });

  const STEPS = ['allocate', 'read', 'end', 'write'];

  it("reads in the producer's write cycle with forwarding", () => {
    const source = 'fadd.d f1, f2, f3\n fmul.d f4, f1, f1';
    expect(stagesOf(source, 'cs252-scoreboard', STEPS)).toEqual([
      [1, 2, 4, 5],
      [2, 6, 16, 17],
    ]);
    expect(stagesOf(source, variant('cs252-scoreboard', { forwarding: true }), STEPS)[1]).toEqual([2, 5, 15, 16]);
  });

  it('holds a second writer at issue, or else at its write', () => {
    const source = 'fmul.d f1, f2, f3\n fadd.d f1, f2, f3';
    expect(stagesOf(source, 'cs252-scoreboard', STEPS)).toEqual([
      [1, 2, 12, 13],
      [14, 15, 17, 18],
    ]);
    expect(stagesOf(source, variant('cs252-scoreboard', { wawCheck: 'write' }), STEPS)[1]).toEqual([2, 3, 5, 14]);
  });

  it('gives a single write port to the older result', () => {
    const source = 'fadd.d f1, f2, f3\n li x5, 1';
    expect(column(source, 'cs252-scoreboard', 'write')).toEqual([5, 5]);
    expect(column(source, variant('cs252-scoreboard', { writePorts: 1 }), 'write')).toEqual([5, 6]);
  });

  it('on the CDC 6600 takes 8 cycles to load, and 8 or 14 to branch', () => {
    expect(stagesOf('lw x5, 0(sp)', 'cdc6600', ['read', 'memory', 'write'])).toEqual([[1, 4, 9]]);
    const branchTimes = (source) =>
      run(source, 'cdc6600', { timeline: true })
        .timeline.filter(({ text }) => text.startsWith('b'))
        .map(({ read, write }) => write - read);
    expect(branchTimes('li x5, 2\n 1: addi x5, x5, -1\n bnez x5, 1b\n beqz x5, 2f\n nop\n 2:')).toEqual([8, 8, 14]);
    expect(branchTimes(`li x4, 2\n 1: addi x4, x4, -1\n ${adds(30)}\n bnez x4, 1b`)).toEqual([14, 8]);
  });
});

describe('the station engine', () => {
  it('frees an unpipelined unit after its last execute cycle, or after its write', () => {
    const oneAdder = { units: { fadd: { latency: 3, pipelined: false } } };
    const source = 'fadd.d f1, f2, f3\n fadd.d f4, f2, f3';
    expect(column(source, variant('cs252-tomasulo', {}, oneAdder), 'start')).toEqual([2, 5]);
    expect(column(source, variant('cs252-tomasulo', { unitRelease: 'write' }, oneAdder), 'start')).toEqual([2, 6]);
  });

  it('gives a station out again in the cycle after its write, or in that cycle', () => {
    const oneStation = { stations: { fadd: { count: 1 } } };
    const source = 'fadd.d f1, f2, f3\n fadd.d f4, f2, f3';
    expect(column(source, variant('cs252-tomasulo', {}, oneStation), 'allocate')).toEqual([1, 5]);
    expect(column(source, variant('cs252-tomasulo', { stationReuse: 'sameCycle' }, oneStation), 'allocate')).toEqual([
      1, 4,
    ]);
  });

  // Unhindered, the multiply would write in cycle 6, and the add and the integer operation both in 5.
  it.each([
    ['oldest', [6, 5, 7]],
    ['firstCome', [7, 5, 6]],
    [{ use: 'fixedPriority', order: ['int', 'fadd'] }, [7, 6, 5]],
    ['roundRobin', [7, 6, 5]],
    ['reserveAtSelect', [6, 5, 7]],
  ])('shares one bus under %j', (busArbitration, writes) => {
    const machine = variant('cs252-tomasulo', { busArbitration }, { units: { fmul: { latency: 4 } } });
    expect(column('fmul.d f1, f2, f3\n fadd.d f4, f2, f3\n li x5, 1', machine, 'write')).toEqual(writes);
  });

  it('writes a store or branch that uses no bus in the cycle after its end', () => {
    expect(
      stagesOf('fadd.d f1, f2, f3\n sw x0, 0(sp)\n beq x0, x0, 1f\n 1:', 'cs252-tomasulo', ['end', 'write']),
    ).toEqual([
      [3, 4],
      [4, 5],
      [4, 5],
    ]);
  });

  it('takes commitWidth to mean a reorder buffer of 64 entries, whose entries are the tags', () => {
    const machine = variant('cs252-tomasulo', { commitWidth: 1 }, { units: { div: { latency: 200 } } });
    const rows = stagesOf(`div x4, x4, x4\n ${adds(64)}`, machine, ['allocate', 'commit']);
    expect([rows[0], rows[63][0], rows[64][0]]).toEqual([[1, 203], 64, 204]);
  });

  it.each([
    [{ stationRelease: 'dispatch' }, /station that is its tag/],
    [{ rename: 'rob' }, /no reorder buffer.*rename/],
    [{ storeWrite: 'atCommit', reorderBufferEntries: 8 }, /reorderBufferEntries and storeWrite: atCommit/],
  ])('refuses %j with no reorder buffer', (core, reason) => {
    expect(() => run('nop', variant('cs252-tomasulo', core))).toThrow(reason);
  });

  it("holds the 604's third unresolved branch until the first has executed", () => {
    const source = 'div x5, x0, x6\n beqz x5, 1f\n 1: beqz x5, 2f\n 2: beqz x5, 3f\n 3:';
    const machine = variant('ppc604', {}, { ...IDEAL_MEMORY, stations: { branch: { count: 4, inOrder: true } } });
    expect(column(source, machine, 'allocate')).toEqual([2, 2, 3, 24]);
  });

  it.each([
    ['ppc604', 2],
    ['ppc620', 1],
  ])('costs %s %i bubbles for a jump whose register is ready', (preset, bubbles) => {
    const scenario = scenarioOf('jr x6\n nop\n target: nop', '{x6: target}');
    expect(column(scenario, variant(preset, {}, IDEAL_MEMORY), 'fetch')).toEqual([0, 1 + bubbles]);
  });
});

describe('a wrong path', () => {
  function observe(name) {
    const scenario = loadScenario(name, workspace);
    const simulation = simulationOf(scenario, resolveMachine(scenario.machines[0], [], workspace), workspace);
    const squashed = [];
    simulation.probes.on('squash', ({ fetchCycle, writeCycle }) => squashed.unshift({ fetchCycle, writeCycle }));
    const doubleAt = (address) => new DataView(simulation.hart.memory.readBytes(address, 8).buffer).getFloat64(0, true);
    return { simulation, squashed, doubleAt };
  }

  it("of ten instructions is flushed in UPV's cycle 15, and the committed store then writes", () => {
    const { simulation, squashed, doubleAt } = observe('upv-rob-mispredict');
    simulation.runThrough(14);
    expect(squashed).toHaveLength(0);
    simulation.runThrough(15);
    expect([squashed.length, doubleAt(1096)]).toEqual([10, 1]);
    simulation.runThrough(16);
    expect(doubleAt(1096)).toBe(2);
  });

  it("writes its results in Akram's cycles 10 and 11 before they are dropped", () => {
    const { simulation, squashed } = observe('akram-rob-mispredict');
    simulation.runThrough(15);
    expect(squashed.slice(0, 2).map(({ writeCycle }) => writeCycle)).toEqual([10, 11]);
  });

  it("is fetched in Hsing's cycles 4 and 5", () => {
    const { simulation, squashed } = observe('branch-penalty-four-stage');
    simulation.runThrough();
    expect(squashed.map(({ fetchCycle }) => fetchCycle)).toEqual([4, 5]);
  });

  it('really reads the cache', () => {
    const source = 'div x5, x0, x6\n beqz x5, 1f\n 1: div x5, x5, x5\n bnez x5, 2f\n lw x7, 0(sp)\n 2:';
    const { stats } = run(source, { extends: 'ooo', predictor: 'static' });
    expect([stats['memoryOrder.loads'], stats['l1d.readMisses']]).toEqual([0, 1]);
  });
});

describe('the cycles', () => {
  const FAMILIES = ['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ooo'];
  const chiefCause = (source, machine) =>
    Object.entries(run(source, machine).cycleCauses)
      .filter(([cause]) => cause !== 'useful')
      .sort(([, a], [, b]) => b - a)[0][0];
  const repeated = (body, count = 300) => `.rept ${count}\n${body}\n.endr`;

  it.each(FAMILIES)('of a chain of misses go to memory on %s', (preset) => {
    const source = `li x5, 0x100000\n${repeated('lw x6, 0(x5)\n add x5, x5, x6\n addi x5, x5, 64', 100)}`;
    expect(chiefCause(source, preset)).toBe('memory');
  });

  it.each(['inorder', 'tomasulo', 'dispatch-stack', 'ooo'])(
    'of a chain of multiplies go to data dependence on %s',
    (preset) => {
      expect(chiefCause(repeated('mul x5, x6, x6\n mul x6, x5, x5'), variant(preset, {}, IDEAL_MEMORY))).toBe(
        'dataDependence',
      );
    },
  );

  it.each(['inorder', 'tomasulo', 'dispatch-stack', 'ooo'])('of independent divides go to the unit on %s', (preset) => {
    const source = repeated('div x5, x6, x6\n div x7, x6, x6\n div x8, x6, x6', 60);
    expect(chiefCause(source, variant(preset, {}, IDEAL_MEMORY))).toBe('unit');
  });

  it.each(['scoreboard', 'dispatch-stack'])('of multiplies into one register go to name dependence on %s', (preset) => {
    expect(chiefCause(repeated('mul x5, x6, x6'), variant(preset, {}, IDEAL_MEMORY))).toBe('nameDependence');
  });

  it.each(FAMILIES)('of unpredicted branches go to branches on %s', (preset) => {
    const machine = variant(preset, {}, { ...IDEAL_MEMORY, predictor: 'static', btb: null });
    expect(chiefCause(repeated('beqz x0, 1f\n nop\n 1:'), machine)).toBe('branch');
  });

  it.each(FAMILIES)('of fences go to serialising on %s', (preset) => {
    expect(chiefCause(repeated('fence'), variant(preset, {}, IDEAL_MEMORY))).toBe('serialising');
  });

  it('of a textbook example are its instructions, its stalls and the depth of the pipeline', () => {
    const { cycleCauses, timeline } = run(
      loadScenario('five-stage-fp-raw', workspace),
      variant('five-stage', { memStageShared: true }),
      { timeline: true },
    );
    expect(cycleCauses).toMatchObject({ useful: 4, fetch: 4, dataDependence: 1 + 6 + 2, bus: 1 });
    expect(timeline[3].waits).toEqual([
      { before: 'decode', reason: 'behind', cycles: 6, from: 6, on: [3] },
      { before: 'allocate', reason: 'operand', cycles: 2, from: 12, subject: 'f2', on: [3] },
      { before: 'allocate', reason: 'bus', cycles: 1, from: 14, subject: 'memory stage', on: [3] },
    ]);
  });
});
