import { describe, expect, it } from 'vitest';
import { buildPredictor, guesses, letter } from './harness.js';

describe('bimodal', () => {
  it.each([
    [{}, 'TTNNNNTTT', 'TTTTNNNNT'],
    [{ counterBits: 1 }, 'TTNTNN', 'TTTNTN'],
    [{ counterBits: 3 }, 'TTTTNNNNN', 'TTTTTTTTN'],
    [{ start: 'weaklyNotTaken' }, 'TT', 'NT'],
    [{ start: 0 }, 'TTT', 'NNT'],
    [{ start: 'stronglyNotTaken', counterBits: 3 }, 'TTTTT', 'NNNNT'],
    [{ start: 'stronglyTaken', counterBits: 8 }, 'N'.repeat(129), 'T'.repeat(128) + 'N'],
    [{ validBit: true }, 'NTTN', '-NTT'],
    [{ automaton: { taken: [1, 2, 2], notTaken: [0, 0, 0], takenFrom: 2 } }, 'NTTTN', 'TNNTT'],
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

describe('counters', () => {
  // Counter 0 alone says not taken, and the history then takes in T and N.
  it.each([
    ['right', 'xorHigh', [0b0100]],
    ['left', 'xorHigh', [0b1000]],
    ['right', 'xorLow', [0b0001]],
    ['left', 'xorLow', [0b0010]],
    ['left', 'concatenate', []],
  ])('shifting %s and combining by %s, reaches counter 0 from the words %j', (shift, combine, words) => {
    const { execute, fetch, predict } = buildPredictor({
      use: 'counters',
      indexBits: 4,
      historyBits: 2,
      shift,
      combine,
    });
    execute({ pc: 0, taken: false });
    for (const taken of [true, false]) fetch({ taken });
    expect([...Array(16).keys()].filter((word) => letter(predict({ pc: 4 * word })) === 'N')).toEqual(words);
  });

  it('gives gselect only the address bits that the history leaves room for', () => {
    const { execute, predict } = buildPredictor({ use: 'gselect', indexBits: 3, historyBits: 2 });
    execute({ pc: 0, taken: false });
    expect([0, 4, 8, 12].map((pc) => letter(predict({ pc }))).join('')).toBe('NTNT');
  });

  it('shortens the default history to fit the index', () => {
    expect(buildPredictor({ use: 'gshare', indexBits: 6 }).bits()).toBe(2 * 64 + 6);
    expect(buildPredictor({ use: 'gselect', indexBits: 0 }).bits()).toBe(2);
  });

  it('stores local histories as a table, and a valid bit beside each counter', () => {
    expect(buildPredictor({ use: 'local', validBit: true }).bits(['table'])).toBe(1024 * 10 + 1024 * 3);
  });

  it.each([
    [{ taken: [1, 1, 1], notTaken: [0, 0] }, /3 states under taken and 2 under notTaken/],
    [{ taken: [1, 2], notTaken: [0, 0] }, /Number states from 0 to 1/],
    [{ taken: [1, 1], notTaken: [0, 0], takenFrom: 2 }, /Set takenFrom between 1 and 1/],
    ['smith', /predictor.automaton.*must be saturating, jump/],
  ])('refuses the automaton %j', (automaton, message) => {
    expect(() => buildPredictor({ use: 'counters', automaton })).toThrow(message);
  });
});
