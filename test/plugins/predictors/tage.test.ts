import { describe, expect, it } from 'vitest';
import { buildPredictor, countMisses, guesses } from './harness.js';

describe('tage', () => {
  it.each([
    ['tage', 0],
    [{ use: 'tage', historyLengths: [5, 9, 44] }, 1],
  ])('%j misses the exit of a loop of 100 turns %i times', (selection, misses) => {
    const predictor = buildPredictor(selection);
    const loop = `${'T'.repeat(99)}N`;
    guesses(predictor, loop.repeat(40));
    expect(countMisses(guesses(predictor, loop), loop)).toBe(misses);
  });

  // One tagged table of two entries, which words 0 and 3 share under different tags. The history stays all N.
  const tiny = (parameters = {}) =>
    buildPredictor({ use: 'tage', indexBits: 1, historyLengths: [1], tagBits: [4], ...parameters });

  it('allocates on a miss, and counts the hits and evictions of each table', () => {
    const predictor = tiny();
    expect([guesses(predictor, 'NN', 0), guesses(predictor, 'NN', 12)]).toEqual(['TN', 'TN']);
    expect(predictor.statistics()).toEqual({
      'predictor.tables.0.hits': 2,
      'predictor.tables.0.misses': 2,
      'predictor.tables.0.evictions': 1,
    });
  });

  it.each([
    [1000, 0],
    [1, 1],
  ])('spares a useful entry until it ages: with a period of %i it evicts %i', (agingPeriod, evictions) => {
    const predictor = tiny({ agingPeriod });
    // No branch is followed, so the history stays empty. The first allocates, and leaves the base weakly not taken.
    const teach = (pc, taken) => predictor.predictor.train(predictor.predict({ pc, taken }).branch);
    // The entry then learns taken against the base, which proves it useful. Another branch then wants its place.
    for (const taken of [false, true, true]) teach(0, taken);
    teach(12, false);
    expect(predictor.statistics()['predictor.tables.0.evictions']).toBe(evictions);
  });

  it('has the tables of the 64 Kbit design', () => {
    expect(buildPredictor('tage').bits(['table'])).toBe(62976);
  });

  it.each([
    [{ tagBits: [9] }, /Give one of each for every table/],
    [{ historyLengths: [9, 9] }, /Make each longer/],
    [{ historyLengths: [] }, /list of 1 to 20 whole numbers/],
  ])('refuses %j', (parameters, message) => {
    expect(() => buildPredictor({ use: 'tage', ...parameters })).toThrow(message);
  });
});
