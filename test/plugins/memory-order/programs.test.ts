import { describe, expect, it } from 'vitest';
import { PRESETS } from '../../../plugins/machines/index.js';
import { run, scenarioOf } from '../../support/machines.js';
import { memoryOrderNames } from './harness.js';

// Each divide makes an address or a branch late, so that what follows can overtake it. The values follow from the
// RISC-V specification.
const HAZARDS = `
    .option norelax
    la    s0, buffer
    li    t6, 1
    divu  s1, s0, t6
    li    t0, 0x11
    sw    t0, 0(s1)
    lw    s2, 0(s0)         # read after write
    divu  s1, s1, t6
    lw    s3, 4(s1)
    li    t1, 0x22
    sw    t1, 4(s0)         # write after read
    divu  s1, s1, t6
    sw    t0, 8(s1)
    sw    t1, 8(s0)         # write after write
    lw    s4, 8(s0)
    li    t2, 0x80
    sb    t2, 13(s0)
    sh    t1, 14(s0)
    lw    s5, 12(s0)        # bytes from memory and from two stores
    lb    s6, 13(s0)
    lw    s7, 14(s0)        # crosses an 8-byte granule
    divu  t3, t6, t6
    bnez  t3, 1f
    sw    t1, 20(s0)        # a wrong path leaves no trace
    lw    t4, 0(zero)       # and does not fault
1:  lw    s8, 20(s0)
    addi  t5, s0, 24
    sw    t0, 24(s0)
    amoadd.w s9, t1, (t5)   # sees the buffered store
    lw    s10, 24(s0)
    li    a0, 0
    li    a7, 93
    ecall
    .data
    .balign 64
buffer: .word 1, 2, 3, 0x44434241, 0x48474645, 6, 7`;

describe.each([32, 64])('on RV%i', (xlen) => {
  const scenario = scenarioOf(HAZARDS, '{}', xlen);
  const pairs = ['inorder', 'ooo'].flatMap((machine) => memoryOrderNames().map((policy) => [machine, policy]));

  it.each(pairs)('%s with %s loads the right values through every kind of hazard', (machine, policy) => {
    const { exit, registers } = run(scenario, machine, { set: [`memoryOrder=${policy}`] });
    expect(exit).toMatchObject({ reason: 'exit', code: 0 });
    const saved = Array.from({ length: 9 }, (_, index) => Number(registers[`x${18 + index}`]));
    expect(saved).toEqual([0x11, 2, 0x22, 0x00228041, -128, 0x46450022, 6, 0x11, 0x33]);
  });
});

describe('a loop whose store has a late address', () => {
  const TURNS = 50;
  // The divide depends on the load, so no turn can get ahead of the one before.
  const loop = (loadOffset) => `
        la    s0, cells
        li    s2, ${TURNS}
        li    t6, 1
    1:  divu  s1, s0, t6
        sw    s2, 0(s1)
        lw    t0, ${loadOffset}(s0)
        andi  t0, t0, 0
        add   s0, s0, t0
        addi  s2, s2, -1
        bnez  s2, 1b
        .data
    cells: .word 0, 0`;
  const measure = (policy, loadOffset) => {
    const { cycles, stats } = run(loop(loadOffset), 'ooo', {
      set: [`memoryOrder=${policy}`, 'units.div={latency: 20}'],
    });
    return { cycles, replays: stats['memoryOrder.replays'] };
  };

  it('replays the dependent load in every turn under speculative, and store sets learn from the first', () => {
    const [blind, learning, oracle] = ['speculative', 'storeSets', 'oracle'].map((policy) => measure(policy, 0));
    expect(blind.replays).toBeGreaterThanOrEqual(TURNS - 1);
    expect([learning.replays, oracle.replays]).toEqual([1, 0]);
    expect(learning.cycles).toBeLessThan(blind.cycles);
  });

  it.each(['speculative', 'storeSets', 'oracle'])('lets an independent load pass under %s', (policy) => {
    const passing = measure(policy, 4);
    expect(passing.replays).toBe(0);
    expect(measure('forward', 4).cycles - passing.cycles).toBeGreaterThan(10 * TURNS);
  });
});

describe('a policy that needs replays', () => {
  const warningsOf = (machine, set = []) => {
    const warnings = [];
    run('nop', machine, { set, host: { warn: (message) => warnings.push(message) } });
    return warnings;
  };

  it.each(['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'hsp', 'vliw', 'ibm360-91', 'rs6000'])(
    'is said to act as forward on %s',
    (machine) => {
      for (const policy of [
        'memoryOrder=speculative',
        'memoryOrder=storeSets',
        'memoryOrder={use: forward, unknownStore: blind}',
      ])
        expect(warningsOf(machine, [policy])).toEqual([expect.stringMatching(`^${machine}: .* acts as forward`)]);
      expect(warningsOf(machine, ['memoryOrder=oracle'])).toEqual([]);
    },
  );

  it('passes in silence if it is only left over from a core that was replaced', () => {
    expect(warningsOf('ooo', ['core=inorder'])).toEqual([]);
    expect(warningsOf('ooo', ['core=inorder', 'memoryOrder=storeSets'])).toHaveLength(1);
  });

  it('is chosen by no preset that cannot follow it', () => {
    expect(PRESETS.flatMap(({ name }) => warningsOf(name))).toEqual([]);
  });
});
