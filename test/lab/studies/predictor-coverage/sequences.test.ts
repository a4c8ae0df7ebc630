import { describe, expect, test } from 'vitest';
import {
  checkingSequence,
  synchronisingSequence,
} from '../../../../lab/studies/predictor-coverage/checking-sequence.js';
import { Coverage } from '../../../../lab/studies/predictor-coverage/coverage.js';
import { Graph } from '../../../../lab/studies/predictor-coverage/graph.js';
import { counterModel, JUMP_MODEL, likelyBranchModel } from '../../../../lab/studies/predictor-coverage/models.js';
import { transitionTour } from '../../../../lab/studies/predictor-coverage/tour.js';
import { matchingMachines, predictionsOf, singleArcMutants } from './machines.js';

const counter = (automaton, counterBits = 2, start = 0) => counterModel({ automaton, counterBits, start });
const TWO_BIT = counter('saturating');

/** The cost of the cheapest closed walk over every arc, by trying them all. */
function cheapestTour({ arcs, initial }, evictionCost) {
  const best = new Map([[`${initial} 0`, 0]]);
  for (const queue = [[initial, 0]]; queue.length > 0;) {
    const [state, taken] = queue.shift();
    arcs.forEach(({ from, input, to }, index) => {
      const key = `${to} ${taken | (1 << index)}`;
      const cost = best.get(`${state} ${taken}`) + (input === 'E' ? evictionCost : 1);
      if (from !== state || cost >= (best.get(key) ?? Infinity)) return;
      best.set(key, cost);
      queue.push([to, taken | (1 << index)]);
    });
  }
  return best.get(`${initial} ${(1 << arcs.length) - 1}`);
}

describe('a transition tour', () => {
  test.each([
    ['the two-bit counter', TWO_BIT],
    ['a counter that starts in the middle', counter('saturating', 2, 'weaklyTaken')],
    ['the jump automaton', counter('jump')],
    ['a lopsided automaton', counter({ taken: [1, 2, 3, 4, 4], notTaken: [0, 0, 0, 1, 0] })],
    ['an entry for a jump', JUMP_MODEL],
    ['an entry for a likely branch', likelyBranchModel(TWO_BIT)],
  ])('of %s takes every arc, returns, and is the cheapest that does', (_, model) => {
    const inputs = transitionTour(model, 5);
    const arcs = new Graph(model).walk(inputs);
    expect(new Set(arcs).size).toBe(model.arcs.length);
    expect(arcs.at(-1).to).toBe(model.initial);
    expect(inputs.reduce((cost, input) => cost + (input === 'E' ? 5 : 1), 0)).toBe(cheapestTour(model, 5));
  });

  test('of a likely branch has the 13 branches and 4 evictions that the published counts imply', () => {
    const inputs = transitionTour(likelyBranchModel(TWO_BIT), 64).join('');
    expect([inputs.match(/[NT]/g).length, inputs.match(/E/g).length]).toEqual([832 / 64, 16384 / 64 / 64]);
  });

  test('is refused when a state cannot be left', () => {
    expect(() => transitionTour(counter({ taken: [1, 1], notTaken: [0, 1] }))).toThrow('nothing leads from S1 to S0');
  });
});

describe('a checking sequence', () => {
  const survivors = (model, inputs) =>
    singleArcMutants(model).filter((mutant) => predictionsOf(mutant, inputs) === predictionsOf(model, inputs));

  test.each([
    ['the two-bit counter', TWO_BIT],
    ['one bit', counter('saturating', 1)],
    ['three bits', counter('saturating', 3, 'weaklyTaken')],
    ['the jump automaton', counter('jump', 2, 3)],
    ['an automaton that nothing synchronises', counter({ taken: [1, 2, 0], notTaken: [0, 1, 2] })],
  ])('of %s exposes every wrong arc by predictions alone', (_, model) => {
    expect(survivors(model, checkingSequence(model))).toEqual([]);
  });

  test('is needed, since a tour lets some wrong arcs through', () => {
    expect(survivors(TWO_BIT, transitionTour(TWO_BIT)).length).toBeGreaterThan(0);
  });

  test.each([0, 1, 2, 3])('of the two-bit counter from %i fits only that machine, under its 3! namings', (start) => {
    const model = counter('saturating', 2, start);
    const inputs = checkingSequence(model);
    expect(matchingMachines(inputs, predictionsOf(model, inputs), 4)).toBe(3 * 2 * 1);
  });

  test('resets the two-bit counter with three like outcomes', () => {
    expect(synchronisingSequence(new Graph(TWO_BIT)).join('')).toBe('NNN');
  });
});

test('coverage merges by union', () => {
  const [first, second] = [0, 1].map(() => new Coverage('table', TWO_BIT, 2));
  for (const entry of [0, 1]) first.mark(entry, TWO_BIT.arcs[0]);
  for (const arc of TWO_BIT.arcs.slice(0, 3)) second.mark(0, arc);
  first.include(second);
  const { covered, percent, arcs } = first.report();
  expect([covered, percent]).toEqual([4, 25]);
  expect(arcs[1]).toEqual({ arc: 'SNT -T-> WNT', covered: 1, firstMissing: [1] });
});
