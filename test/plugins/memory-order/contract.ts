import { describe, expect, it } from 'vitest';
import { RandomCore } from './random-core.js';

const ACCESSES = 250;
const TRAITS = ['canReplay', 'writesEarly', 'accessHoldsUnit', 'impatient'];

/** Every mix of the traits in which cores differ. */
export const CORES = Array.from({ length: 1 << TRAITS.length }, (_, bits) =>
  Object.fromEntries(TRAITS.map((trait, index) => [trait, (bits & (1 << index)) !== 0])),
);

/** The suite that every memory unit must pass. `registry` is needed for one that is not built in. */
export function describeMemoryOrderContract(selection, registry = undefined) {
  describe(`the memory-order contract of ${JSON.stringify(selection)}`, () => {
    it.each([true, false])('holds through random accesses, squashes and drains when canReplay is %s', (canReplay) => {
      for (const [seed, traits] of CORES.entries()) {
        if (traits.canReplay !== canReplay) continue;
        const seen = new RandomCore(selection, seed, traits, registry).run(ACCESSES);
        expect(Math.min(seen.loads, seen.stores, seen.squashes, seen.drains)).toBeGreaterThan(0);
      }
    });
  });
}
