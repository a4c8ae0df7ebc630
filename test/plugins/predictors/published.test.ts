import { describe, expect, it } from 'vitest';
import { buildPredictor, countMisses, guesses } from './harness.js';

describe('Yao, Cornell ECE 4750 problem set 4, 2015', () => {
  const OUTCOMES = ['TTNNTTNNTTNNTTNNTTNN', 'TTNNTTNNTTNNNTNNTNNN', 'TTTTTTTTTTTTTTTTTTTN'];

  it.each([
    ['10', { use: 'bimodal' }, ['TTTTNTTTNTTTNTTTNTTT', 'TTTTNTTTNTTTNNNNNNNN'], [6, 10, 19]],
    [
      '11',
      { use: 'local', historyIndexBits: 2, historyBits: 3, indexBits: 5, shift: 'left' },
      ['TTTTTTNNTTNNTTNNTTNN', 'TTTTTTNNTTNNTTTTTTNT'],
      [18, 13, 19],
    ],
    ['12', { use: 'gselect', historyBits: 1 }, ['TTTTNTTTNTTTNTTTNTTT', 'TTTNTTNNTTNNTTNNTTNN'], [6, 17, 19]],
  ])('figure %s: three branches in a loop under %j', (_, selection, expected, correct) => {
    const predictor = buildPredictor(selection);
    const guessed = ['', '', ''];
    for (let turn = 0; turn < 20; turn++) {
      OUTCOMES.forEach((outcomes, branch) => (guessed[branch] += guesses(predictor, outcomes[turn], 4 * branch)));
    }
    expect(guessed).toEqual([...expected, 'T'.repeat(20)]);
    expect(OUTCOMES.map((outcomes, branch) => 20 - countMisses(guessed[branch], outcomes))).toEqual(correct);
  });
});

// The thesis gives rates: all and half of an alternating branch, two and one for each run of a loop. The counts follow.
describe('Hsing, Efeito da Predição de Desvios e da Interrupção Precisa, 1993, section 2.3.3', () => {
  const STREAMS = ['NT'.repeat(10), 'TTTTN'.repeat(4), 'NNTNTNTNTN'];

  it.each([
    [{ use: 'oneBit' }, [20, 7, 9]],
    [{ use: 'bimodal', automaton: 'jump', start: 3 }, [10, 4, 6]],
    [{ use: 'bimodal', start: 3 }, [10, 4, 10]],
  ])('%j misses %j times', (selection, misses) => {
    expect(STREAMS.map((stream) => countMisses(guesses(buildPredictor(selection), stream), stream))).toEqual(misses);
  });
});

describe('Ray, Branch prediction for a RISC-V processor core, 2022, figures 2.3 and 2.4', () => {
  it.each([
    ['lru', [4, 5, 6, 7, 8, 9, 10, 11]],
    ['mru', [1, 2, 3, 4, 5, 6, 7, 11]],
  ])('of eleven branches, a table of eight under %s keeps %j', (replacement, kept) => {
    const { execute, predict } = buildPredictor({ use: 'btb', sets: 1, ways: 8, allocate: 'all', replacement });
    const branches = Array.from({ length: 11 }, (_, index) => index + 1);
    for (const branch of branches) execute({ pc: 4 * branch });
    expect(branches.filter((branch) => predict({ pc: 4 * branch }).guess.recognised)).toEqual(kept);
  });
});
