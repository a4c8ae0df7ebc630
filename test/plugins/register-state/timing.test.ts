/** What each scheme for precise state costs in cycles. The figures are worked out in the comments. */
import { describe, expect, it } from 'vitest';
import { IDEAL_MEMORY, prepare, run, scenarioOf, stagesOf } from '../../support/machines.js';
import { referenceFor } from '../../support/random-pairs.js';

const machineWith = (rename, core = {}) => ({
  core: { use: 'stations', commitWidth: 1, buses: 'unlimited', recovery: 'execute', rename, ...core },
  predictor: 'static',
  units: { int: { latency: 1 }, branch: { latency: 4 }, mul: { latency: 3 }, div: { latency: 20 } },
});

const stageOf = (source, machine, stage) => stagesOf(scenarioOf(source, '{x1: 1}'), machine, [stage]).flat();

describe('after a misprediction', () => {
  // The divide writes in cycle 22 and commits in 23. The branch resolves in 7 and commits in 24. Four instructions of
  // the wrong path issue, in cycles 3 to 6.
  const wrongPath = (first) => `
        div  x5, x1, x1
        bnez x1, right
        ${first}
        li   x7, 2
        li   x8, 3
        li   x9, 4
        li   x10, 5
 right: add  x11, x5, x7`;

  it.each([
    ['reorderBuffer', 7],
    [{ use: 'futureFile', recovery: 'immediate' }, 7],
    [{ use: 'futureFile', recovery: 'drain' }, 25],
    ['historyBuffer', 7 + 4],
    [{ use: 'historyBuffer', undoWidth: 3 }, 7 + 2],
    ['checkpoints', 7 + 1],
  ])('%j issues again in cycle %i', (rename, cycle) => {
    expect(stageOf(wrongPath('li x6, 1'), machineWith(rename), 'allocate')).toEqual([1, 2, cycle]);
  });

  it('a history buffer first lets a squashed divide end, in cycle 23', () => {
    expect(stageOf(wrongPath('div x6, x1, x1'), machineWith('historyBuffer'), 'allocate')).toEqual([1, 2, 24 + 4]);
  });

  // Hsing, 1993, section 3.6: his eight instructions with a branch after the sixth, while the fifth is unfinished.
  it.each(['reorderBuffer', 'futureFile', { use: 'historyBuffer', waw: 'rename' }, 'checkpoints'])(
    '%j keeps the lookahead state before the branch',
    (rename) => {
      const source = `li x3, 1\n li x7, 2\n li x8, 3\n li x7, 4\n div x4, x5, x1\n li x3, 6\n bnez x1, right
        li x8, 7\n li x3, 8\n right: mv x13, x3\n mv x14, x4\n mv x17, x7\n mv x18, x8`;
      const simulation = prepare(scenarioOf(source, '{x1: 1, x5: 5}'), machineWith(rename));
      simulation.runThrough(12);
      const { rows } = simulation.tables().find(({ name }) => name === 'reorderBuffer');
      expect(rows.slice(0, 3).map((row) => row[4])).toEqual(['x4', 'x3', null]);
      simulation.runThrough();
      expect(simulation.finish().registers).toMatchObject({ x13: 6, x14: 5, x17: 4, x18: 3 });
    },
  );
});

describe('a second writer of a register', () => {
  it.each([
    ['stall', 22],
    ['rename', 2],
  ])('under a history buffer with waw: %s issues in cycle %i', (waw, cycle) => {
    const machine = machineWith({ use: 'historyBuffer', waw });
    expect(stageOf('div x5, x1, x1\n li x5, 2', machine, 'allocate')).toEqual([1, cycle]);
  });
});

describe('checkpoints', () => {
  it('stall when the oldest backup may still be needed', () => {
    // The third checkpoint needs the place of the first, and so waits for the divide and first branch to commit in 24.
    const source = 'div x5, x1, x1\n beqz x1, end\n beqz x1, end\n li x6, 1\n end:';
    expect(stageOf(source, machineWith({ use: 'checkpoints', backups: 2 }), 'allocate')).toEqual([1, 2, 3, 25]);
    expect(stageOf(source, machineWith({ use: 'checkpoints', backups: 3 }), 'allocate')).toEqual([1, 2, 3, 4]);
  });

  it.each([
    [16, 3, 1 + (1 + 1 + 3)],
    [2, 1, 1 + 3],
    [3, 0, 1],
  ])('every %i instructions replay %i to reach a fault in the fourth, in %i cycles', (interval, replayed, cycles) => {
    const scenario = scenarioOf('li x5, 2\n addi x5, x5, 1\n mul x5, x5, x5\n div x6, x5, x5\n li x5, 0');
    const { traps, stats } = run(scenario, machineWith({ use: 'checkpoints', interval }), { faultAt: [4] });
    expect(traps[0].saved.registers.x5).toBe(9);
    expect([stats['core.rename.replayed'], traps[0].readyCycle - traps[0].cycle]).toEqual([replayed, cycles]);
  });
});

describe('in-order completion', () => {
  it('holds a result behind a load that misses', () => {
    const machine = { ...machineWith('inOrderCompletion'), memory: { latencyCycles: 30 }, caches: { l1d: {} } };
    const [[, loadWrite], [start, write]] = stagesOf('lw x5, 0(sp)\n li x6, 1', machine, ['start', 'write']);
    expect(loadWrite).toBeGreaterThan(start + 20);
    expect(write).toBe(loadWrite + 1);
  });
});

describe('a reorder buffer with bypasses', () => {
  it('has the timing of rob', () => {
    const { scenario } = referenceFor(3);
    const timeline = (rename) => run(scenario, { extends: 'ooo', core: { rename } }, { timeline: true }).timeline;
    expect(timeline('reorderBuffer')).toEqual(timeline('rob'));
  });
});

describe("Hsing's machines", () => {
  const ideal = (name) => ({ extends: name, ...IDEAL_MEMORY });

  it('charge fetch, decode, dispatch and execution to each instruction of the sequential one', () => {
    const { cycles } = run(
      'li x5, 1\n fadd.d f1, f2, f2\n fmul.d f3, f2, f2\n lw x6, 0(sp)',
      ideal('hsing-sequential'),
    );
    expect(cycles).toBe(4 * 3 + (3 + 6 + 9 + 3));
  });

  it('give the bus to the instruction that started first', () => {
    // The older addition waits for x5 and runs in cycles 8 to 10. The float addition runs in 4 to 10.
    const machine = { ...ideal('hsing-basic'), units: { fadd: { latency: 7 } } };
    const rows = stagesOf('li x5, 1\n addi x6, x5, 1\n fadd.d f1, f2, f2', machine, ['start', 'end', 'write']);
    expect(rows).toEqual([
      [4, 6, 7],
      [8, 10, 12],
      [4, 10, 11],
    ]);
  });

  it('guess that a new branch is taken, and then what it last did', () => {
    const source = 'li x5, 9\n loop: addi x5, x5, -1\n beqz x5, end\n mul x6, x5, x5\n j loop\n end: nop';
    // It is wrong the first time, and the last.
    expect(run(source, ideal('hsing-modified')).stats['predictor.mispredictions']).toBe(2);
  });

  it('count what is behind an unfinished branch', () => {
    // All three dispatch in cycle 3. The branch and the addition start in 4, and finish in 7; the multiply writes in 13
    // and commits in 14. So the addition is speculative in cycles 3 to 6, and has started in three of them.
    const machine = { ...ideal('hsing-modified'), predictor: 'oracle' };
    const { cycles, stats } = run('mul x5, x6, x6\n bnez x0, end\n li x7, 1\n end:', machine);
    expect(cycles).toBe(14);
    expect(stats).toMatchObject({
      'observers.occupancy.instructions': (3 * 11) / 14,
      'observers.occupancy.branches': 11 / 14,
      'observers.occupancy.speculativelyDispatched': 4 / 14,
      'observers.occupancy.speculativelyExecuted': 3 / 14,
      'observers.occupancy.cyclesWithBranches.1': 11,
    });
  });
});
