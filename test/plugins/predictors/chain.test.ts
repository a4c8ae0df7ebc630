import { describe, expect, it } from 'vitest';
import { BranchKind } from '../../../plugins/contracts/index.js';
import { buildPredictor, guesses, letter } from './harness.js';

const chainOf = (children, gate = undefined) => buildPredictor({ use: 'chain', children, gate });

describe('chain', () => {
  it('falls back on a later child until the first has an opinion', () => {
    expect(
      guesses(
        chainOf([
          { use: 'oneBit', validBit: true },
          { use: 'static', direction: 'always' },
        ]),
        'NNTT',
      ),
    ).toBe('TNNT');
  });

  it('takes direction and target from different children, and tells each only of its own kinds', () => {
    const { predictor, execute } = chainOf(['static', 'returnStack', { use: 'btb', kinds: ['conditional', 'return'] }]);
    expect(predictor.kinds & BranchKind.NotBranch).toBe(0);
    const [branch, exit] = [
      { pc: 0, taken: true, target: 0x40 },
      { pc: 8, kind: BranchKind.Return, taken: true, target: 0x80 },
    ];
    for (const fields of [branch, exit]) execute(fields);
    const fetched = execute(branch);
    expect([letter(fetched), fetched.guess.target, fetched.guess.recognised]).toEqual(['N', 0x40, true]);
    expect(letter(execute({ pc: 16, kind: BranchKind.Direct, isCall: true, taken: true }))).toBe('-');
    expect([execute(exit), execute(exit)].map(({ guess }) => guess.target)).toEqual([20, 0x80]);
  });

  it('leans as the child that gave the direction does', () => {
    const { execute } = chainOf([{ use: 'bimodal', start: 3 }, 'oneBit']);
    expect(execute({ taken: false }).branch.leansTaken).toBe(true);
  });

  it('keeps a branch that its gate misses out of the counters and the history', () => {
    const gate = { use: 'btb', allocate: 'all' };
    const outcomes = 'NTNNTNTN';
    const child = { use: 'gshare', historyBits: 2 };
    expect(guesses(chainOf([child], gate), `T${outcomes}`)).toBe(`-${guesses(buildPredictor(child), outcomes)}`);
  });

  it("lets the gate's counter decide where no child has an opinion", () => {
    const gate = { use: 'btb', allocate: 'all', counterBits: 2, newEntry: 'strong' };
    expect(guesses(chainOf([{ use: 'bimodal', validBit: true }], gate), 'NTT')).toBe('-NT');
  });

  it('adds up its storage, and refuses to be empty', () => {
    expect(chainOf(['gshare', 'static'], { use: 'btb', sets: 1, ways: 1 }).bits()).toBe(32776 + 61);
    expect(() => chainOf([])).toThrow(/at least one predictor/);
  });
});
