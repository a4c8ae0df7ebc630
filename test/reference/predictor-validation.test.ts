/** The reference cases of Utamaphethai, Blanton and Shen's method. */
import { describe, expect, test } from 'vitest';
import { Graph } from '../../lab/studies/predictor-coverage/graph.js';
import { counterModel } from '../../lab/studies/predictor-coverage/models.js';
import { BranchKind } from '../../plugins/contracts/index.js';
import { matchingMachines, predictionsOf, validationOf } from '../lab/studies/predictor-coverage/machines.js';
import { scenarioOf } from '../support/machines.js';
import { referenceCase } from './data.js';

/** Runs a case's own program, and notes the predictions. Fetch is so slow that each update lands before the next lookup. */
function runCase(program, spoil = undefined) {
  const set = ['caches.l1i.lineBytes=4', 'caches.l1i.latencyCycles=20', 'fetch.queueEntries=1', 'fetch.trainAt=commit'];
  const run = validationOf(set).start(scenarioOf(program));
  const seen = { 'btb jumps': '', 'btb branches': '', 'predictor counters': '' };
  let mispredictions = 0;
  run.updated = ({ name }, branch, _, predictedTaken) => {
    seen[name] += +predictedTaken;
    if (name === 'predictor counters' && predictedTaken !== branch.taken) mispredictions++;
  };
  spoil?.(
    run.watched.find(({ path }) => path === 'btb'),
    run.watched.find(({ path }) => path === 'predictor').inner.inspect(),
  );
  run.simulation.runThrough();
  return { ...run.finish(), seen, mispredictions };
}

const ones = (digits) => digits.replaceAll('0', '').length;

describe('the reference cases', () => {
  test('bht-transition-tour', () => {
    const { program, expect: wanted } = referenceCase('powerpc', 'bht-transition-tour');
    const { seen, coverage, instructions, mispredictions, violation } = runCase(program);
    expect(violation).toBeUndefined();
    expect(seen['predictor counters'].length).toBe(wanted.conditional_branches);
    expect(seen['predictor counters']).toBe(wanted.derived.predictions_per_entry.repeat(512));
    expect(coverage[2]).toMatchObject({
      percent: wanted.coverage_percent,
      covered: wanted.derived.transitions_covered,
    });
    expect([instructions, mispredictions]).toEqual([wanted.derived.instructions, wanted.derived.mispredictions]);
  });

  test('bht-checking-sequence', () => {
    const {
      input,
      expect: { derived },
    } = referenceCase('powerpc', 'bht-checking-sequence');
    for (const start of [0, 1, 2, 3]) {
      const model = counterModel({ counterBits: 2, start });
      const inputs = [...input.synchronise, ...input.check];
      expect(predictionsOf(model, inputs).slice(input.synchronise.length)).toBe(derived.predictions);
      expect(model.states[new Graph(model).stateAfter(inputs, start)].name).toBe(derived.final_state);
    }
    const calls = [...input.synchronise, ...input.check].map((outcome) => `li a0, ${+(outcome === 'T')}; jalr s0`);
    const { seen } = runCase(`la s0, stub\n${calls.join('\n')}\nebreak\nstub: fence; bnez a0, .+8; ret; ret`);
    expect(seen['predictor counters'].slice(input.synchronise.length)).toBe(derived.predictions);
    expect(matchingMachines([], '', 4)).toBe(derived.machines_tried);
    expect(matchingMachines([...input.check], derived.predictions, 4)).toBe(derived.machines_matching);
  });

  test('btac-conditional-tour', () => {
    const { program, expect: wanted } = referenceCase('powerpc', 'btac-conditional-tour');
    const { derived } = wanted;
    const { seen, coverage, instructions, mispredictions, violation } = runCase(program);
    expect(violation).toBeUndefined();
    expect(coverage[1]).toMatchObject({ percent: wanted.coverage_percent, covered: derived.transitions_covered });
    expect(seen['btb branches']).toBe(derived.btac_hits_per_tour.repeat(64));
    expect(seen['predictor counters']).toBe(derived.bht_predictions_per_tour.repeat(64));
    expect([seen['btb branches'].length, ones(seen['btb branches'])]).toEqual([
      wanted.conditional_branches,
      derived.conditional_btac_hits,
    ]);
    expect([seen['btb jumps'].length, ones(seen['btb jumps'])]).toEqual([
      wanted.unconditional_jumps,
      derived.jump_btac_hits,
    ]);
    expect([instructions, mispredictions]).toEqual([derived.instructions, derived.bht_mispredictions]);

    /** The buffer holds a branch by another rule than that its counter exceeds 1. */
    const withRule = (rule) => {
      let insertions = 0;
      const spoil = ({ inner }, counters) => {
        const train = inner.train.bind(inner);
        const holds = (pc) => Array.from({ length: 64 }, (_, way) => inner.inspect().branchAt(0, way)).includes(pc);
        inner.train = (branch) => {
          if (branch.kind !== BranchKind.Conditional) return train(branch);
          const held = holds(branch.pc);
          train({ ...branch, leansTaken: rule(counters.stateOf(counters.entryOf(branch.pc))) });
          if (!held && holds(branch.pc)) insertions++;
        };
      };
      return { ...runCase(program, spoil), insertions };
    };
    expect(withRule((count) => count > 1).insertions).toBe(derived.conditional_insertions);
    const mutants = [(n) => n >= 1, (n) => n <= 1, (n) => n < 1, (n) => n === 1, (n) => n !== 1].map(withRule);
    const exposed = mutants.filter(
      (mutant) => mutant.violation && mutant.seen['btb branches'] !== seen['btb branches'],
    );
    expect(exposed.length).toBe(derived.mutants_detected);
  }, 60_000);
});
