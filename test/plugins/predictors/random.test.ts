import { describe, expect, it } from 'vitest';
import { BranchKind } from '../../../plugins/contracts/index.js';
import { buildPredictor, guesses, letter } from './harness.js';

describe('random', () => {
  it.each(['NotBranch', 'Conditional', 'Direct', 'Return', 'Indirect'])(
    'sends a %s both ways, near and far',
    (kind) => {
      const { fetch } = buildPredictor('random');
      const fetched = Array.from({ length: 1000 }, () =>
        fetch({ pc: 0x1000, directTarget: 0x1010, kind: BranchKind[kind] }),
      );
      const opinions = fetched.filter(({ guess }) => guess.recognised);
      const place = ({ guess: { target } }) =>
        Math.abs(target - 0x1000) > 128 ? 'far' : `near, at ${target & 3} in a word`;
      expect(new Set(opinions.map(letter))).toEqual(new Set('TN'));
      expect(new Set(opinions.map(place))).toEqual(new Set(['far', 'near, at 0 in a word', 'near, at 2 in a word']));
    },
  );

  it('depends on its seed', () => {
    const run = (seed) => guesses(buildPredictor({ use: 'random', seed }), 'T'.repeat(64));
    expect(run(1)).not.toBe(run(2));
  });
});
