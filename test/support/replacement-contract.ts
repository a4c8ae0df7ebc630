/** What caches and target buffers rely on in any replacement policy. */
import { describe, expect, it } from 'vitest';
import { Composer, Random } from '../../kernel/index.js';
import { REPLACEMENT } from '../../plugins/contracts/replacement.js';

export function buildReplacement(registry, selection, sets, ways) {
  const resolved = registry.resolve(REPLACEMENT.name, selection, 'replacement');
  return new Composer(registry).build(REPLACEMENT, resolved, 'replacement')(sets, ways);
}

const SETS = 4;

export function describeReplacementContract(registry, selection) {
  /** Fills a table, uses it at random, and returns each victim with the mask of the ways that were pinned. */
  function exercise(ways, pinning) {
    const state = buildReplacement(registry, selection, SETS, ways);
    const random = new Random(ways);
    for (let entry = 0; entry < SETS * ways; entry++) state.insert(entry % SETS, Math.floor(entry / SETS));
    return Array.from({ length: 300 }, () => {
      const set = random.below(SETS);
      for (let hits = random.below(4); hits > 0; hits--) state.touch(set, random.below(ways));
      const pinned = pinning ? random.below(2 ** ways - 1) : 0;
      const pins = { isPinned: (asked, way) => asked === set && ((pinned >> way) & 1) === 1 };
      const way = state.victim(set, pinning ? pins : undefined);
      state.insert(set, way);
      return { way, pinned };
    });
  }

  describe.each([1, 2, 8])(`replacement ${JSON.stringify(selection)} with %i ways`, (ways) => {
    it('may name any way of the set, and nothing else', () => {
      const named = new Set([...exercise(ways, false), ...exercise(ways, true)].map(({ way }) => way));
      expect([...named].sort()).toEqual(Array.from({ length: ways }, (_, way) => way));
    });

    it('never names a pinned way', () => {
      expect(exercise(ways, true).filter(({ way, pinned }) => (pinned >> way) & 1)).toEqual([]);
    });

    it('makes the same choices every time', () => {
      expect(exercise(ways, true)).toEqual(exercise(ways, true));
    });

    it('lets no hit in one set change the victim of another', () => {
      const [quiet, busy] = [0, 1].map(() => buildReplacement(registry, selection, SETS, ways));
      for (const state of [quiet, busy]) for (let way = 0; way < ways; way++) state.insert(1, way);
      for (const set of [0, 2]) for (let way = ways - 1; way >= 0; way--) busy.touch(set, way);
      expect(busy.victim(1)).toBe(quiet.victim(1));
    });

    it('states its cost in whole bits', () => {
      const { bitsPerSet } = buildReplacement(registry, selection, SETS, ways);
      expect(Number.isInteger(bitsPerSet) && bitsPerSet >= 0).toBe(true);
    });
  });
}
