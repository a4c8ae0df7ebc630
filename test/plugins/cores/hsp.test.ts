import { describe, expect, it } from 'vitest';
import { prepare, run, stagesOf } from '../../support/machines.js';
import { referenceFor } from '../../support/random-pairs.js';
import { runOps } from '../../support/scheduled-code.js';

// The working model fetches in cycles 1 and 2, and first dispatches in cycle 3.
const hsp = (ops, ...set) =>
  runOps(
    'hsp',
    ops,
    'hsp-working',
    set.map((setting) => (setting.startsWith('units') ? setting : `core.${setting}`)),
  );

describe('a group', () => {
  it('ends before a reader of its own results, but not before a writer of its operands', () => {
    expect(hsp('li x5, 1; add x6, x7, x7; li x7, 2; add x8, x5, x5; li x9, 3').issues).toEqual([3, 3, 3, 4, 4]);
  });

  it('stops at the first op with no unit, which holds up all behind it', () => {
    const { issues, stats } = hsp('slli x5, x1, 1; slli x6, x1, 1; slli x7, x1, 1; li x8, 1');
    expect(issues).toEqual([3, 3, 4, 4]);
    expect(stats['core.unitDeniedCycles.shift']).toBe(1);
  });

  it('takes a load behind the store that feeds it, byte by byte', () => {
    const { issues, registers } = hsp('li x5, -1; sb x5, -1(sp); lhu x6, -2(sp)');
    expect([issues, registers.x6]).toEqual([[3, 4, 4], 0xff00]);
  });
});

describe('a guard', () => {
  it('lets an op run only if every term holds', () => {
    const { registers } = hsp(`b1 = beq x0, x0; b2 = bne x0, x0
      [b1] li x5, 1; [!b1] li x6, 1; [b1, !b2] li x7, 1; [b1, b2] li x8, 1`);
    expect([registers.x5, registers.x6, registers.x7, registers.x8]).toEqual([1, 0, 1, 0]);
  });

  const threeFalse = 'b1 = bne x0, x0; [b1] li x5, 1; [b1] li x6, 1; [b1] li x7, 1; li x8, 1';

  it('annuls an op in the group after the compare, and squashes those behind it', () => {
    const { issues, stats } = hsp(threeFalse, 'issueWidth=1');
    expect([issues, stats['core.ops.annulled'], stats['core.buffer.squashed']]).toEqual([[3, 5], 1, 2]);
  });

  it('costs a pipe for each false op when squashing is off', () => {
    const { issues, stats } = hsp(threeFalse, 'issueWidth=1', 'squash=false');
    expect([issues, stats['core.ops.annulled'], stats['core.buffer.squashed']]).toEqual([[3, 7], 3, 0]);
  });

  it('squashes an op whose operands have not come', () => {
    expect(hsp('mul x5, x1, x1; b1 = bne x0, x0; [b1] add x6, x5, x5; li x7, 1').issues).toEqual([3, 3, 5]);
  });

  it('squashes nothing while an older op may rewrite its Boolean', () => {
    expect(hsp('b1 = bne x0, x0; mul x5, x1, x1; b1 = beq x5, x5; [b1] li x6, 1').issues).toEqual([3, 3, 9, 10]);
  });
});

describe('a delayed branch', () => {
  const threeAdds = 'addi x5, x0, 1; addi x6, x0, 1; addi x7, x0, 1';

  it('runs its region, drops what follows, and reaches its target after the fetch cycles', () => {
    const { issues, registers } = hsp(`bra on delay 2; ${threeAdds}; on: li x8, 1`);
    expect([issues, registers.x6, registers.x7]).toEqual([[3, 3, 3, 6], 1, 0]);
  });

  it('costs nothing when it is not taken', () => {
    expect(hsp(`b1 = bne x0, x0; bt b1, on delay 2; ${threeAdds}; on: li x8, 1`).issues).toEqual([3, 4, 4, 4, 4, 4]);
  });

  it('counts squashed entries as part of its region', () => {
    const { registers } = hsp(`b1 = bne x0, x0; mul x9, x1, x1; add x9, x9, x9
      bra on delay 2; [b1] li x5, 1; li x6, 1; li x7, 1; on: nop`);
    expect([registers.x5, registers.x6, registers.x7]).toEqual([0, 1, 0]);
  });

  it('keeps the part of its region that is still in a fetch row', () => {
    // Blocks of two: the branch dispatches in cycle 3, when the end of its region has been fetched for a cycle.
    const { issues, registers } = hsp(`bra on delay 2; ${threeAdds}; on: li x8, 1`, 'fetchWidth=2');
    expect([issues, registers.x7]).toEqual([[3, 3, 4, 6], 0]);
  });

  // One op is fetched in each of cycles 1 to 4, so the branch can redirect in cycle 5 at the earliest.
  it.each([
    ['never', [3, 4, 5, 6, 8]],
    ['untilFetched', [5, 5, 5, 6, 8]],
    ['untilBuffered', [6, 6, 6, 6, 9]],
  ])('waits for a region that has not been fetched, with holdBranches %s', (hold, issues) => {
    expect(hsp(`bra on delay 3; ${threeAdds}; nop; on: nop`, 'fetchWidth=1', `holdBranches=${hold}`).issues).toEqual(
      issues,
    );
  });

  it('does not keep a unit that its own region needs', () => {
    const oneUnit = ['fetchWidth=1', 'bufferEntries=1', 'units={all: {serves: [int, branch]}}'];
    expect(hsp(`bra on delay 6; ${threeAdds}; ${threeAdds}; nop; on: nop`, ...oneUnit).instructions).toBe(8);
  });

  it('is refused if it could wait for ever', () => {
    const ops = `bra on delay 3; ${threeAdds}; on: nop`;
    expect(() => hsp(ops, 'bufferEntries=18', 'holdBranches=untilBuffered')).toThrow(/at most 2/);
    expect(hsp(ops, 'bufferEntries=19', 'holdBranches=untilBuffered').instructions).toBe(5);
  });

  it("takes the rest of a nested region from the first branch's target", () => {
    const { issues, registers } = hsp(`bra first delay 2; bra second delay 2; li x5, 1; li x6, 1
      first: li x7, 1; li x8, 1; second: li x9, 1`);
    // The first target is fetched in cycle 4, which lets the second branch redirect in cycle 5.
    expect(issues).toEqual([3, 3, 3, 6, 8]);
    expect([5, 6, 7, 8, 9].map((number) => registers[`x${number}`])).toEqual([1, 0, 1, 0, 1]);
  });

  it('lets the second of two branches with one region win, a cycle later', () => {
    const { issues, registers } = hsp('bra first delay 2; bra second delay 1; nop; first: li x5, 1; second: li x6, 1');
    expect([issues, registers.x5]).toEqual([[3, 3, 3, 7], 0]);
  });

  it('may not have a region that ends inside the one around it', () => {
    expect(() => hsp(`bra on delay 3; bra on delay 1; ${threeAdds}; on: nop`)).toThrow(/must reach as far/);
  });

  it('returns from a call to the op after its region', () => {
    const { registers } = hsp(`bsr x1, double delay 1; addi x5, x5, 3; addi x5, x5, 1; ebreak
      double: ret delay 1; add x5, x5, x5`);
    expect(registers.x5).toBe(7);
  });
});

describe('a result', () => {
  const overwritten = 'mul x5, x2, x2; li x5, 4; add x6, x5, x5';

  it('kills an older one for its register, or else waits for it', () => {
    const [killing, holding] = [hsp(overwritten), hsp(overwritten, 'wawHold=true')];
    expect([killing.issues, killing.stats['core.killed'], killing.registers.x6]).toEqual([[3, 3, 4], 1, 8]);
    expect([holding.issues, holding.stats['core.killed'], holding.registers.x6]).toEqual([[3, 9, 10], 0, 8]);
  });

  it('frees the divider of the op that it kills', () => {
    const ops = (register) => `div x5, x2, x2; slli ${register}, x2, 1; li x7, 1`;
    expect(hsp(ops('x6'), 'units.arith.count=1').issues).toEqual([3, 3, 11]);
    expect(hsp(ops('x5'), 'units.arith.count=1').issues).toEqual([3, 3, 4]);
  });

  it('is forwarded only when it wins a bus', () => {
    const { issues, stats } = hsp('li x5, 1; li x6, 2; b1 = beq x5, x0; b2 = beq x6, x0', 'resultBuses=1');
    expect([issues, stats['core.resultBusDenials']]).toEqual([[3, 3, 4, 5], 1]);
  });
});

describe('a speculative fault', () => {
  it('spreads through speculative readers, and is forgotten if nothing else reads it', () => {
    const { exit, stats } = hsp('spec lw x5, 0(x0); spec addi x6, x5, 1; li x6, 2; add x7, x6, x6');
    expect([exit.reason, stats['memoryOrder.loads']]).toEqual(['end', 0]);
    expect(() => hsp('spec lw x5, 0(x0); spec addi x6, x5, 1; add x7, x6, x6')).toThrow(/left invalid/);
  });

  it('is outweighed in a guard by a valid term that is false', () => {
    const invalid = 'spec lw x5, 0(x0); spec b1 = beq x5, x0; b2 = bne x0, x0';
    expect(hsp(`${invalid}; [b1, b2] li x6, 1`).exit.reason).toBe('end');
    expect(() => hsp(`${invalid}; [b1, !b2] li x6, 1`)).toThrow(/left invalid/);
  });
});

describe('on a RISC-V program, HSP', () => {
  it('ends three cycles after dispatching its halt', () => {
    expect(run('li x5, 1\n ebreak', 'hsp-parallel').cycles).toBe(2 + 3);
  });

  it('has no branch delay in the first baseline, and one empty cycle in the Parallel model', () => {
    const source = 'j on\n nop\n on: nop';
    expect(stagesOf(source, 'hsp-base1', ['allocate']).flat()).toEqual([2, 3]);
    expect(stagesOf(source, 'hsp-parallel', ['allocate']).flat()).toEqual([2, 4]);
  });

  it('accounts for every op that it fetches', () => {
    const { stats } = run(referenceFor(7).scenario, 'hsp');
    const fates = ['ops.issued', 'buffer.squashed', 'buffer.flushed', 'buffer.left'].map(
      (name) => stats[`core.${name}`],
    );
    expect(Math.min(...fates)).toBeGreaterThan(0);
    expect(fates.reduce((total, count) => total + count)).toBe(stats['core.buffer.fetched']);
  });

  it('reports what becomes of the ops that retire nothing', () => {
    const simulation = prepare('beqz x0, on\n li x5, 1\n on: ebreak', 'hsp-working');
    const events = [];
    simulation.probes.on('pluginEvent', ({ name, fields }) => events.push([name, fields.op]));
    simulation.runThrough();
    expect(events).toEqual([['op.annul', '[!b1] addi x5, x0, 1']]);
  });

  it('shows the buffer, and names what it waits for', () => {
    const simulation = prepare('mul x5, x2, x2\n add x6, x5, x5\n ebreak', 'hsp-parallel');
    simulation.runThrough(4);
    const buffer = simulation.tables().find(({ name }) => name === 'buffer');
    expect(buffer.rows[0]).toEqual([1, 'add x6, x5, x5', false]);
    expect(simulation.core.describeOldest()).toMatch(/"mul x5, x2, x2".*not finished/);
  });

  it('has no use for a predictor', () => {
    expect(() => run('nop', 'hsp', { set: ['predictor=tage'] })).toThrow(/no use for "predictor"/);
  });
});
