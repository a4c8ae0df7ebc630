import { describe, expect, it } from 'vitest';
import { Direction } from '../../../plugins/contracts/predictor.js';
import { buildPredictor } from './harness.js';

const letter = ({ guess }) => (guess.direction === Direction.Taken ? 'T' : 'N');
const guesses = ({ execute }, outcomes, pc = 0) =>
  [...outcomes].map((outcome) => letter(execute({ pc, taken: outcome === 'T' }))).join('');

describe('bimodal', () => {
  it.each([
    [{}, 'TTNNNNTTT', 'TTTTNNNNT'],
    [{ counterBits: 1 }, 'TTNTNN', 'TTTNTN'],
    [{ counterBits: 3 }, 'TTTTNNNNN', 'TTTTTTTTN'],
    [{ start: 'weaklyNotTaken' }, 'TT', 'NT'],
    [{ start: 0 }, 'TTT', 'NNT'],
  ])('with %j meets the outcomes %s with the guesses %s', (parameters, outcomes, expected) => {
    expect(guesses(buildPredictor({ use: 'bimodal', ...parameters }), outcomes)).toBe(expected);
  });

  it.each([
    [2, 'NNTN'],
    [1, 'NTTN'],
  ])('shares a counter among addresses with one index, under a pcShift of %i', (pcShift, expected) => {
    const bimodal = buildPredictor({ use: 'bimodal', indexBits: 2, pcShift });
    guesses(bimodal, 'N');
    expect([0, 2, 4, 0x80000010 | 0].map((pc) => letter(bimodal.predict({ pc }))).join('')).toBe(expected);
  });

  it('tells which way the counter leans after training', () => {
    const { execute } = buildPredictor({ use: 'bimodal', start: 3 });
    expect([false, false, true].map((taken) => execute({ taken }).branch.leansTaken)).toEqual([true, false, true]);
  });
});

describe('gshare', () => {
  it('learns an alternating branch, which bimodal cannot', () => {
    expect(guesses(buildPredictor({ use: 'gshare', historyBits: 1 }), 'TNTNTNTN')).toBe('TTTNTNTN');
    expect(guesses(buildPredictor('bimodal'), 'TNTNTNTN')).toBe('TTTTTTTT');
  });

  it('XORs the newest outcome into the top bit of the index, before that branch trains', () => {
    const { execute, fetch, predict } = buildPredictor({ use: 'gshare', indexBits: 4, historyBits: 2 });
    const reachingCounterZero = () => [...Array(16).keys()].filter((word) => letter(predict({ pc: 4 * word })) === 'N');
    execute({ pc: 0, taken: false });
    fetch({ taken: true });
    expect(reachingCounterZero()).toEqual([0b1000]);
    fetch({ taken: false });
    expect(reachingCounterZero()).toEqual([0b0100]);
  });

  it('trains the counter that predicted, though the history has moved on', () => {
    const { predictor, fetch, predict } = buildPredictor('gshare');
    const { branch } = fetch({ pc: 0, taken: true });
    branch.taken = false;
    predictor.train(branch);
    expect(letter(predict({ pc: 0 }))).toBe('T');
    predictor.undo(branch);
    expect(letter(predict({ pc: 0 }))).toBe('N');
  });

  it('takes its counters and its history in storage', () => {
    expect(buildPredictor('gshare').bits()).toBe(2 * 2 ** 14 + 8);
  });

  it('refuses a history longer than the index, and a start beyond the counter', () => {
    expect(() => buildPredictor({ use: 'gshare', indexBits: 6, historyBits: 8 })).toThrow(
      /predictor \(gshare\).*Lower historyBits/,
    );
    expect(() => buildPredictor({ use: 'gshare', start: 4 })).toThrow(/Set start to at most 3/);
  });
});
