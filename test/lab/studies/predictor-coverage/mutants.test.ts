import { describe, expect, test } from 'vitest';
import { scenarioOf } from '../../../support/machines.js';
import { complete, validationOf } from './machines.js';

const SMALL = ['predictor.indexBits=1', 'btb.ways=2', 'caches=null', 'memory.latencyCycles=0'];

async function mutated(validation, programs = validation.generate(), signal = undefined) {
  complete(validation, programs);
  await validation.mutate(programs, signal);
  return validation.report();
}

describe('mutants', () => {
  test('of the 604 all die, though the tour of jumps cannot touch a counter', async () => {
    const { mutants, violation } = await mutated(validationOf(SMALL));
    const counters = mutants.filter(({ table }) => table === 'predictor');
    // Eight arcs with three wrong ends each, and four predictions. Then two kinds lost in two ways, and five operators.
    expect([counters.length, mutants.length - counters.length, violation]).toEqual([8 * 3 + 4, 2 * 2 + 5, undefined]);
    expect(mutants.filter(({ killedBy }) => killedBy.length === 0)).toEqual([]);
    // As in the paper's Figure 9.
    for (const { killedBy } of counters)
      expect(killedBy).toEqual([
        'btb-branches-tour',
        'predictor-counters-tour',
        'predictor-counters-checking-sequence',
      ]);
  });

  test('survive a program that never takes their arc', async () => {
    // Its one branch is not taken, in the first state.
    const { mutants } = await mutated(validationOf([...SMALL, 'btb=null']), [scenarioOf('bnez x0, end\n end: nop')]);
    expect(mutants.filter(({ killedBy }) => killedBy.length > 0).map(({ mutant }) => mutant)).toEqual([
      'SNT -N-> SNT leads to WNT',
      'SNT -N-> SNT leads to WT',
      'SNT -N-> SNT leads to ST',
      'SNT predicts taken',
    ]);
  });

  test('are not tried on a machine that fails as it is', async () => {
    const wrong = 'predictor.automaton={taken: [1, 2, 3, 3], notTaken: [0, 0, 1, 1]}';
    const { mutants, notes } = await mutated(validationOf([...SMALL, wrong], { model: 'saturating' }));
    expect([mutants, notes]).toEqual([undefined, [expect.stringContaining('No mutants were tried')]]);
  });

  test('say so if they are interrupted', async () => {
    const { notes } = await mutated(validationOf(SMALL), undefined, AbortSignal.abort());
    expect(notes).toEqual(['Only 0 of 37 mutants were tried.']);
  });
});
