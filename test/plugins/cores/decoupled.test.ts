/** What the bundled m91-* and rs6000-* scenarios do not show. */
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { IDEAL_MEMORY, run, scenarioOf, stagesOf, workspace } from '../../support/machines.js';
import { referenceFor } from '../../support/random-pairs.js';
import { runWithRandomTraps } from '../../support/random-traps.js';

const COUNTED_LOOP = scenarioOf('1: .rept 4\n addi x6, x6, 1\n .endr\n addi x5, x5, -1\n bnez x5, 1b', '{x5: 20}');

describe.each(['ibm360-91', 'rs6000', 'america'])('%s', (preset) => {
  it.each(['static', 'gshare'])(
    'mispredicts no branch that it decides at once, under the predictor %s',
    (predictor) => {
      const source = 'beqz x5, 1f\n nop\n 1: j 2f\n nop\n 2: bnez x5, 1b\n jal 3f\n nop\n 3: nop';
      const { stats, timeline } = run(scenarioOf(source), { extends: preset, predictor }, { timeline: true });
      expect(stats).toMatchObject({ 'predictor.branches': 4, 'predictor.mispredictions': 0 });
      expect(JSON.stringify(timeline)).not.toContain('misprediction');
    },
  );

  it('mispredicts a taken branch that it had to guess', () => {
    const late = scenarioOf('mul x5, x6, x6\n bnez x5, 1f\n nop\n 1: nop', '{x6: 3}');
    expect(run(late, preset).stats['predictor.mispredictions']).toBe(1);
  });
});

describe('the Model 91', () => {
  const model91 = (core = {}, rest = { memory: { use: 'fixed', latencyCycles: 0 } }) => ({
    extends: 'ibm360-91',
    core: { sharedPort: false, ...core },
    ...rest,
  });
  const decodes = (scenario, machine) => stagesOf(scenario, machine, ['allocate']).flat();

  // Tomasulo, 1967, Example 5. The first pass, before loop mode, is slow enough to write too.
  it('writes the register of a load, add and store loop once, however long the loop', () => {
    const loop = loadScenario('m91-loop-register-written-once', workspace);
    const writes = (core) => run(loop, model91(core)).stats['core.floatRegisterWrites'];
    expect(writes({ takenCycles: 3 })).toBe(1);
    expect(writes({ takenCycles: 3, fuseLoadOp: false }) - 8).toBe(1);
    expect(writes({ scheme: 'stationsOnly' })).toBe(16);
  });

  // Anderson, Sparacio and Tomasulo, 1967: 8 cycles for a taken branch, and 3 in loop mode.
  it('enters loop mode only for a loop that fits its eight doublewords', () => {
    const branchCosts = (nops) => {
      const cycles = decodes(
        scenarioOf(`1: .rept ${nops}\n li x6, 0\n .endr\n addi x5, x5, -1\n bnez x5, 1b\n nop`, '{x5: 4}'),
        model91(),
      );
      return [1, 2, 3, 4].map((pass) => cycles[pass * (nops + 2)] - cycles[pass * (nops + 2) - 1]);
    };
    expect(branchCosts(14)).toEqual([8, 3, 3, 2]);
    expect(branchCosts(15)).toEqual([8, 8, 8, 2]);
  });

  it('mispredicts nothing in a loop closed by a branch on index', () => {
    expect(run(COUNTED_LOOP, model91()).stats['predictor.mispredictions']).toBe(0);
  });

  it('mispredicts the direction on entering and leaving a loop whose condition comes late', () => {
    const loop = scenarioOf('1: addi x5, x5, -1\n mul x6, x5, x5\n bnez x6, 1b\n nop', '{x5: 20}');
    expect(run(loop, model91()).stats).toMatchObject({
      'predictor.mispredictions': 2,
      'predictor.conditional.directionMisses': 2,
    });
  });

  it('leaves a later result in its register at a fault, and none from the instruction that faulted', () => {
    const overtaken = scenarioOf('fdiv.d f3, f4, f2\n fadd.d f1, f2, f2', '{f2: 1.5, f3: 1, f4: 6}');
    const { traps, registers } = run(overtaken, model91(), { faultAt: [1] });
    expect(traps).toMatchObject([
      {
        precise: false,
        differing: ['f1'],
        saved: { registers: { f1: 3, f3: 1 } },
        reference: { registers: { f1: 0, f3: 1 } },
      },
    ]);
    expect(registers).toMatchObject({ f1: 3, f3: 4 });
  });

  it.each(['busyBit', 'stationsOnly', 'commonDataBus'])('resumes after traps at random places under %s', (scheme) => {
    for (const seed of [1, 2]) {
      const traps = runWithRandomTraps(referenceFor(seed), model91({ scheme }), seed);
      expect(traps.some(({ precise }) => !precise)).toBe(true);
    }
  });

  it('fetches operands behind an undecided branch, and executes nothing there', () => {
    // The multiply executes in 3 to 11, so the branch is decided in 12.
    const source = 'mul x5, x6, x6\n bnez x5, 1f\n fld f1, 0(sp)\n 1:';
    expect(stagesOf(source, model91(), ['allocate', 'read', 'write'])[2]).toEqual([4, 12, 13]);
    expect(stagesOf(source, model91({ conditionalMode: false }), ['allocate', 'read', 'write'])[2]).toEqual([
      12, 14, 21,
    ]);
    const { stats, registers } = run(scenarioOf(source, '{x6: 3, sp: 1024, mem: {1024: 2.0}}'), model91());
    expect([stats['core.cancelledInstructions'], stats['memory.reads'], registers.f1]).toEqual([1, 1, 0]);
  });

  it('holds an access until the register for its address has been written', () => {
    expect(decodes('addi x5, sp, 0\n fld f1, 0(x5)', model91())).toEqual([1, 4]);
  });

  it('spaces accesses to one storage module by its seven-cycle period', () => {
    const results = (stride) => stagesOf(`fld f1, 0(sp)\n fld f2, ${-stride}(sp)`, model91({}, {}), ['write']).flat();
    expect(results(8)).toEqual([10, 11]);
    expect(results(16 * 8)).toEqual([10, 17]);
  });

  it('shares the address port with instruction fetch, so that three loads take a cycle more than two', () => {
    const source = '.rept 60\n lw x0, 0(sp)\n .endr';
    const lastDecode = (sharedPort) => decodes(source, model91({ sharedPort, fixedPointBuffers: 64 })).at(-1);
    expect(lastDecode(false)).toBe(60);
    // Each doubleword holds two loads and costs a fetch, apart from the two by which fetch may fall behind.
    expect(lastDecode(true)).toBe(60 + 30 - 2);
  });
});

// Grohoski, Machine Organization of the IBM RISC System/6000 Processor, 1990.
describe('the RS/6000', () => {
  const ideal = (preset, core = {}) => ({ extends: preset, core, ...IDEAL_MEMORY });

  function branchPenalty(preset, between, taken) {
    const source = `slt t0, a0, a1\n .rept ${between}\n addi t1, t1, 1\n .endr\n bnez t0, 1f\n addi t2, t2, 1\n addi t3, t3, 1\n 1: addi t4, t4, 1`;
    const { timeline, registers } = run(scenarioOf(source, `{a1: ${taken ? 1 : 0}}`), ideal(preset), {
      timeline: true,
    });
    expect([registers.x7, registers.x28]).toEqual(taken ? [0, 0] : [1, 1]);
    return timeline[between + 2].start - timeline[between].start - 1;
  }

  it.each([
    ['rs6000', [3, 2, 1, 0]],
    ['america', [2, 1, 0, 0]],
  ])('%s hides a taken branch behind the instructions after its compare', (preset, penalties) => {
    expect([0, 1, 2, 3].map((between) => branchPenalty(preset, between, true))).toEqual(penalties);
    expect([0, 1, 2, 3].map((between) => branchPenalty(preset, between, false))).toEqual([0, 0, 0, 0]);
  });

  /** How many instructions the first fetch brings, from each word of a 64-byte line. */
  function firstFetches(machine) {
    return Array.from({ length: 16 }, (_, word) => {
      const fetches = stagesOf(
        `.rept ${word}\n nop\n .endr\n _start: .rept 8\n nop\n .endr`,
        { ...machine, memory: { latencyCycles: 0 } },
        ['fetch'],
      ).flat();
      return fetches.filter((cycle) => cycle === 1).length;
    });
  }

  it('fetches across lines, where AMERICA averages 3.625 and a row boundary 2.5', () => {
    expect(firstFetches({ extends: 'rs6000' })).toEqual(Array(16).fill(4));
    expect(firstFetches({ extends: 'america' })).toEqual([...Array(13).fill(4), 3, 2, 1]);
    expect(firstFetches({ extends: 'america', fetch: { boundary: 'row' } })).toEqual(
      Array(4).fill([4, 3, 2, 1]).flat(),
    );
  });

  it('takes 8 cycles a point for the transform that AMERICA does in 4, where the paper says 7', () => {
    const decodes = stagesOf(loadScenario('rs6000-2d-transform', workspace), ideal('rs6000'), ['read']).flat();
    expect(decodes[17] - decodes[9]).toBe(8);
  });

  it('makes an integer consumer wait a cycle behind a load', () => {
    expect(stagesOf('lw x5, 0(sp)\n addi x6, x5, 1', ideal('rs6000'), ['start']).flat()).toEqual([4, 6]);
  });

  it('closes a counted loop for nothing with the count idiom', () => {
    const period = (countLoopIdiom) => {
      const starts = stagesOf(COUNTED_LOOP, ideal('rs6000', { countLoopIdiom }), ['start']).flat();
      return starts[66] - starts[60];
    };
    expect([period(false), period(true)]).toEqual([4 + 1 + 3, 4]);
  });

  it('mispredicts every taken branch of a counted loop, and none with the count idiom', () => {
    const missed = (countLoopIdiom) =>
      run(COUNTED_LOOP, ideal('rs6000', { countLoopIdiom })).stats['predictor.mispredictions'];
    expect([missed(false), missed(true)]).toEqual([19, 0]);
  });
});
