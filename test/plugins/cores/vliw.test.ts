import { describe, expect, it } from 'vitest';
import { run } from '../../support/machines.js';
import { IDEAL_VLIW, runOps } from '../../support/scheduled-code.js';

const vliw = (ops, machine = IDEAL_VLIW) => runOps('vliw', ops, machine);

describe('the VLIW', () => {
  it('reads every operand of a packet before it writes any', () => {
    const { registers, cycles } = vliw('li x5, 1; || li x6, 2; mv x5, x6; || mv x6, x5');
    expect([registers.x5, registers.x6, cycles]).toEqual([2, 1, 2]);
  });

  // The load issues in cycle 3 and lands in cycle 8.
  const lateLoad = 'li x5, 9; sw x5, 0(sp); || li x5, 1; lw x5, 0(sp); idle 3; mv x6, x5; mv x7, x5';

  it('gives the old value until the latency has passed', () => {
    const { registers } = vliw(lateLoad);
    expect([registers.x6, registers.x7]).toEqual([1, 9]);
  });

  it('freezes for a miss, with all that is in flight', () => {
    const ops = 'li x5, 3; lw x8, 0(sp); idle 3; mul x5, x5, x5; mv x6, x5; mv x7, x5';
    const [hit, miss] = [0, 40].map((latencyCycles) => vliw(ops, { ...IDEAL_VLIW, memory: { latencyCycles } }));
    expect(hit.issues).toEqual([1, 2, 6, 7, 8]);
    expect(miss.issues).toEqual([1, 2, 6, 47, 48]);
    expect([miss.registers.x6, miss.registers.x7, miss.stats['core.frozenCycles']]).toEqual([3, 9, 40]);
  });

  it('runs five cycles behind a taken branch, NOPs included', () => {
    const { issues, registers } = vliw('bra on; idle 3; li x5, 1; li x6, 1; li x7, 1; on: li x8, 1');
    expect([issues, registers.x6, registers.x7]).toEqual([[1, 5, 6, 7], 1, 0]);
  });

  it('has several branches in flight', () => {
    const { issues, registers } = vliw('bra first; bra second; idle 9; first: li x5, 1; li x6, 1; second: li x7, 1');
    expect([issues, registers.x6]).toEqual([[1, 2, 7, 8], 0]);
  });

  it('cancels an op on a false predicate, which still spends its unit', () => {
    const { registers, stats } = vliw('li x5, 2; [x5] li x6, 1; || [!x5] li x7, 1');
    expect([registers.x6, registers.x7, stats['core.ops.annulled']]).toEqual([1, 0, 1]);
    expect(() => vliw('[x0] li x6, 1 on L1; || li x7, 1 on L1')).toThrow(/L1 is busy/);
  });

  it('returns from a call to the packet after its delay', () => {
    const { registers } = vliw(`bsr x1, double; idle 4; addi x5, x5, 3; addi x5, x5, 1; ebreak
      double: ret; add x5, x5, x5; idle 4`);
    expect(registers.x5).toBe(7);
  });

  it.each([
    ['mul x5, x2, x2; li x5, 1; idle 1', /lands on x5 together with another/],
    ['bra on; || bra on; on: idle 6', /another branch is taken/],
    ['mul x5, x2, x2; || mul x6, x2, x2; || mul x7, x2, x2', /every unit that could take it is busy/],
    ['mul x5, x2, x2 on D1', /no unit called D1 serves/],
    [`nop${'; || nop'.repeat(8)}`, /has 9 ops, and issueWidth is 8/],
    ['.latency load=4; nop', /latency of 4 for integerLoad, and this machine's is 5/],
  ])('refuses %s', (ops, message) => {
    expect(() => vliw(ops)).toThrow(message);
  });

  it('refuses a scheduler that aims at other latencies or more units', () => {
    const aimedAt = (target) => () => run('nop', { ...IDEAL_VLIW, core: { scheduler: { target } } });
    expect(aimedAt({ units: { M: { latency: 1 } } })).toThrow(/does not interlock/);
    expect(aimedAt({ units: { D: { count: 3 } } })).toThrow(/more D units/);
    expect(aimedAt({ issueWidth: 2, units: { L: { count: 1 } } })().instructions).toBe(1);
  });
});
