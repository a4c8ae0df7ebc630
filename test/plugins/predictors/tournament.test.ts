import { describe, expect, it } from 'vitest';
import { buildPredictor, countMisses, guesses } from './harness.js';

const ALWAYS = { use: 'static', direction: 'always' };
const tournament = (parameters) =>
  buildPredictor({ use: 'tournament', first: 'static', second: ALWAYS, ...parameters });

describe('tournament', () => {
  it('moves its chooser toward the child that was right', () => {
    const predictor = tournament({});
    expect(guesses(predictor, 'TTTNNN')).toBe('NTTTTN');
    expect(predictor.statistics()).toEqual({ 'predictor.firstChosen': 2, 'predictor.secondChosen': 4 });
  });

  it('leaves the chooser alone when both are right or both wrong', () => {
    const predictor = tournament({ first: ALWAYS });
    guesses(predictor, 'TTTNNN');
    expect(predictor.statistics()['predictor.secondChosen']).toBe(0);
  });

  it.each([
    ['address', 'NTNTNT'],
    ['history', 'NNTNTN'],
    ['xor', 'NNTNTN'],
  ])('with choosers indexed by %s meets an alternating branch with %s', (chooserIndex, expected) => {
    expect(guesses(tournament({ chooserIndex, chooserIndexBits: 1 }), 'TNTNTN')).toBe(expected);
  });

  // Under both, the second child learns from the first N, is right about the next, and so takes over.
  it.each([
    ['both', 'TTN'],
    ['chosen', 'TTT'],
  ])('training %s guesses %s', (train, expected) => {
    expect(guesses(tournament({ first: ALWAYS, second: 'oneBit', train }), 'NNN')).toBe(expected);
  });

  it('keeps the history of a child that it does not train', () => {
    const outcomes = 'TTNTNNNTNTTN'.repeat(8);
    const run = (history) =>
      guesses(tournament({ second: { use: 'gshare', historyBits: 4, history }, train: 'chosen' }), outcomes);
    expect(run('atTrain')).toBe(run('speculative'));
  });

  it('yields to the other child when the chosen one has no opinion', () => {
    expect(guesses(tournament({ first: { use: 'static', direction: 'noOpinion' } }), 'N')).toBe('T');
  });

  it('refuses a child that does not predict conditional branches', () => {
    expect(() => tournament({ first: 'returnStack' })).toThrow(/first does not predict conditional branches/);
  });
});

describe('alpha21264', () => {
  it('has the 29 Kbit of tables that Kessler describes, and one global history', () => {
    const { bits } = buildPredictor('alpha21264');
    expect([bits(['table']), bits(['history'])]).toEqual([29696, 12]);
  });

  it('learns a loop of eleven turns', () => {
    const predictor = buildPredictor('alpha21264');
    const loop = 'TTTTTTTTTTN';
    guesses(predictor, loop.repeat(10));
    expect(countMisses(guesses(predictor, loop), loop)).toBe(0);
  });
});
