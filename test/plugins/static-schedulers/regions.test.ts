import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { formatOp } from '../../../plugins/contracts/index.js';
import { prepare, run, scenarioOf, workspace } from '../../support/machines.js';
import { randomLoops } from '../../support/random-loops.js';
import { checkAgainstReference, referenceFor } from '../../support/random-pairs.js';
import { IDEAL_VLIW } from '../../support/scheduled-code.js';

const WORKING = { extends: 'hsp-working' };
const withScheduler = (machine, scheduler) => ({ ...machine, core: { scheduler } });

/** The ops of the region at the start of the source, with addresses counted from there. */
function opsOf(source, scheduler = {}, machine = WORKING) {
  const { core, hart } = prepare(source, withScheduler(machine, scheduler));
  core.scheduledCode.entryOf(hart.pc);
  return core.scheduledCode.ops.map((op) =>
    formatOp(op, hart).replace(/@(0x\w+)/, (_, address) => `@${address - hart.pc}`),
  );
}

describe('scheduling for HSP', () => {
  it('only splits the branches in mode none', () => {
    expect(opsOf('top: addi x5, x5, 1\n blt x5, x6, top\n ret', { mode: 'none' }).slice(0, 4)).toEqual([
      'addi x5, x5, 1',
      'b1 = blt x5, x6',
      'bt b1, @0',
      'jalr x0, 0(x1)',
    ]);
    expect(() => opsOf('nop', { mode: 'none', hoist: true })).toThrow(/mode none takes no step/);
  });

  it('turns a short forward branch into a guard', () => {
    const source = 'beq x5, x6, on\n li x7, 1\n on: ebreak';
    expect(opsOf(source)).toEqual(['b1 = beq x5, x6', '[!b1] addi x7, x0, 1', 'barrier']);
    expect(opsOf(source, { ifConvert: 0 })).toContain('bt b1, @8');
  });

  it('inlines a leaf, and leaves the link that the program expects', () => {
    const source = 'jal leaf\n ebreak\n leaf: li x5, 1\n ret';
    expect(opsOf(source)).toEqual(['link x1, @8', 'addi x5, x0, 1', 'link x0, @4', 'barrier']);
    expect(opsOf(source, { followJumps: false, fill: 'none' })).toEqual(['bsr x1, @8']);
  });

  it('keeps every exit test of an unrolled loop', () => {
    const branches = (unroll) =>
      opsOf('top: addi x5, x5, 1\n blt x5, x6, top', { unroll, fill: 'none' }).filter((op) => /^b[tf] /.test(op));
    expect(branches(3)).toEqual(['bf b1, @8', 'bf b2, @8', 'bt b3, @0']);
    expect(branches(1)).toEqual(['bt b1, @0']);
  });

  it.each([
    ['a branch', 'bnez x5, top'],
    ['a jump', 'beqz x5, out\n j top'],
  ])('cuts a long loop closed by %s in the same places on every trip', (_, closing) => {
    const source = `li x5, 200\n top: ${'addi x6, x6, 1\n'.repeat(89)} addi x5, x5, -1\n ${closing}\n out: ebreak`;
    for (const machine of ['hsp', 'vliw']) {
      const simulation = prepare(source, machine);
      simulation.runThrough();
      // Two regions for the first trip, two for all the others, and one after the loop.
      expect(simulation.core.scheduledCode.entries.size).toBeLessThanOrEqual(5);
    }
  });

  it('hoists a load above an exit only when it may speculate', () => {
    const source = 'mul x5, x5, x5\n beqz x5, out\n lw x6, 0(x7)\n add x6, x6, x6\n out: ebreak';
    const ops = opsOf(source, { ifConvert: 0 });
    expect(ops.slice(0, 3)).toEqual(['mul x5, x5, x5', 'spec lw r0, 0(x7)', 'spec b1 = beq x5, x0']);
    expect(ops).toContain('move x6, r0');
    expect(opsOf(source, { ifConvert: 0, speculate: false })).toContain('lw x6, 0(x7)');
  });

  it('lets a load pass only the stores that are provably elsewhere', () => {
    const passes = (load, aliasAnalysis = 'baseOffset') => {
      const source = `addi x9, x7, 8\n mul x5, x5, x5\n sw x5, 4(x7)\n ${load}\n add x6, x6, x6\n ebreak`;
      return opsOf(source, { aliasAnalysis }).some((op) => op.startsWith('spec l'));
    };
    expect(['lw x6, 0(x7)', 'lw x6, 0(x9)', 'lb x6, -5(x9)'].map((load) => passes(load))).toEqual([true, true, true]);
    expect(['lw x6, 1(x7)', 'lb x6, -1(x9)', 'lw x6, 0(x8)'].map((load) => passes(load))).toEqual([
      false,
      false,
      false,
    ]);
    expect(passes('lw x6, 0(x7)', 'none')).toBe(false);
  });

  it("fills a loop branch's delay from its target, and aims it past the originals", () => {
    expect(opsOf('top: addi x5, x5, 1\n blt x5, x6, top', { unroll: 1 }).slice(2, 4)).toEqual([
      'bt b1, @0+1 delay 1',
      '[b1] addi x5, x5, 1',
    ]);
  });

  it('moves a return up by the fetch cycles', () => {
    const source = `${'addi x5, x5, 1\n'.repeat(4)} ret`;
    expect(opsOf(source)[2]).toBe('jalr x0, 0(x1) delay 2');
    expect(opsOf(source, { moveReturns: false })[4]).toBe('jalr x0, 0(x1)');
  });

  it('makes code for a wide model that is right on a narrow one', () => {
    const target = { issueWidth: 32, fetchCycles: 4, units: { load: { count: 16 }, mult: { latency: 1 } } };
    const narrow = { ...WORKING, core: { issueWidth: 1, fetchWidth: 1, bufferEntries: 1, scheduler: { target } } };
    const reference = referenceFor(11);
    const own = checkAgainstReference(reference, { ...narrow, core: { ...narrow.core, scheduler: {} } });
    expect(checkAgainstReference(reference, narrow).stats['core.ops.helpers']).not.toBe(own.stats['core.ops.helpers']);
    expect(() => opsOf('nop', { target: { units: { alu: { count: 2 } } } })).toThrow(/no such units. It has arith/);
  });
});

describe.each(['hsp', 'vliw'])('scheduled for %s', (machine) => {
  it('a hoisted load through a null pointer traps only if the program gets to it', () => {
    const walk = (test) => `la x5, first\n top: ${test}\n lw x5, 0(x5)\n addi x6, x6, 1\n j top\n out: ebreak
      .data\n first: .word second\n second: .word 0`;
    expect(run(walk('beqz x5, out'), machine)).toMatchObject({ exit: { reason: 'ebreak' }, registers: { x6: 2 } });
    expect(run(walk('bltz x5, out'), machine)).toMatchObject({ exit: { reason: 'fault' }, registers: { x6: 2 } });
  });

  it('a program that rewrites itself runs its new code after fence.i', () => {
    const { registers, stats } = run(
      `li x9, 2\n la x5, patch\n lw x6, doubling\n again: jalr x5\n sw x6, 0(x5)\n fence.i\n addi x9, x9, -1
       bnez x9, again\n ebreak\n .section .code, "awx"\n patch: addi x7, x7, 5\n ret\n doubling: add x7, x7, x7`,
      machine,
    );
    expect([registers.x7, stats['core.code.discards']]).toEqual([10, 2]);
  });

  it('a run stops at exactly its instruction limit, and can skip its start', () => {
    const { scenario } = referenceFor(12);
    const expected = run(scenario, 'functional', { maxInstructions: 123 }).registers;
    expect(run(scenario, machine, { maxInstructions: 123 }).registers).toEqual(expected);
    const skipped = run(scenario, machine, { skip: 50, maxInstructions: 123 });
    expect([skipped.instructions, skipped.registers]).toEqual([73, expected]);
  });
});

it.each(['hsp', 'vliw'])('%s can pause for a sample with branches in flight', (machine) => {
  const source = 'li x5, 9000\n top: lw x6, 0(sp)\n add x7, x7, x6\n addi x5, x5, -1\n bnez x5, top';
  const { measured, registers } = run(source, machine, {
    sample: true,
    samplePeriod: 1501,
    sampleLength: 900,
    warmup: 1,
  });
  expect([measured.programInstructions, registers.x7]).toEqual([2 + 4 * 9000, 9000]);
});

describe('scheduling for the VLIW', () => {
  const pipelinedLoops = ({ stats }) => Object.keys(stats).filter((name) => name.endsWith('.initiationInterval'));

  // The lecture's cycles for a pass, reached without its placements.
  it.each([
    ['serial', { mode: 'none' }, 8, 16],
    ['parallel', { mode: 'local' }, 8, 8],
    ['unrolled', { mode: 'local' }, 10, 8],
    ['pipelined', { mode: 'global' }, 10, 1],
    ['pipelined', { mode: 'global', fusePostIncrement: false }, 10, 2],
  ])('runs the %s dot product with %o', (name, scheduler, instructions, cycles) => {
    const scenario = { ...loadScenario(`vliw-dotp-${name}`, workspace), schedule: undefined };
    const { timeline } = run(scenario, withScheduler(IDEAL_VLIW, scheduler), { timeline: true });
    expect(timeline[200 + 10 * instructions].start - timeline[200].start).toBe(10 * cycles);
  });

  it('is held to the latency of a recurrence', () => {
    const result = run('li x5, 30\n top: fadd.d f0, f0, f1\n addi x5, x5, -1\n bnez x5, top', {
      ...withScheduler(IDEAL_VLIW, { unroll: 1 }),
    });
    const [interval] = pipelinedLoops(result);
    expect([result.stats[interval], result.stats[interval.replace(/\w+$/, 'recurrenceBound')]]).toEqual([5, 5]);
  });

  it('pipelines random loops correctly, at any trip count and through faults', () => {
    let [loops, faults] = [0, 0];
    for (let seed = 1; seed <= 12; seed++) {
      const scenario = scenarioOf(randomLoops(seed));
      const result = checkAgainstReference({ scenario, expected: run(scenario, 'functional') }, 'vliw');
      loops += pipelinedLoops(result).length;
      faults += result.registers.x31;
    }
    expect(loops).toBeGreaterThan(20);
    expect(faults).toBeGreaterThan(0);
  });
});
