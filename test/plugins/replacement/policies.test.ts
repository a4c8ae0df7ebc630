import { describe, expect, it } from 'vitest';
import { Registry } from '../../../kernel/index.js';
import { buildReplacement } from '../../../lab/testing/replacement.js';
import { replacementPlugins } from '../../../plugins/replacement/index.js';

const build = (selection, ways) => buildReplacement({ registry: new Registry(replacementPlugins), selection }, 2, ways);

/** The entries that one set evicts, in order, under references of one character each. */
function evictions(selection, ways, references) {
  const state = build(selection, ways);
  const held = [];
  let evicted = '';
  for (const entry of references) {
    if (held.includes(entry)) {
      state.touch(1, held.indexOf(entry));
      continue;
    }
    const way = held.length < ways ? held.length : state.victim(1);
    evicted += held[way] ?? '';
    held[way] = entry;
    state.insert(1, way);
  }
  return evicted;
}

describe('order of eviction', () => {
  it.each([
    ['lru', 3, 'abcadbe', 'bca'],
    ['fifo', 3, 'abcadbe', 'ab'],
    ['mru', 3, 'abcdabcd', 'cb'],
    // After a, the root points to the half with c and d, although b is older than both.
    ['plru', 4, 'abcdaefg', 'cbd'],
    ['lfu', 3, 'aaabbcdeeef', 'cdb'],
    // The fourth hit of a halves its count from 3 to 1 before adding one, and b then overtakes it.
    [{ use: 'lfu', counterBits: 2 }, 2, 'aaaaabbbbc', 'a'],
    ['lfu', 2, 'aaaaabbbbc', 'b'],
    ['lfu', 2, 'abbac', 'b'],
  ])('%j with %i ways under %s evicts %s', (selection, ways, references, evicted) => {
    expect(evictions(selection, ways, references)).toBe(evicted);
  });

  it("fifo shows Belady's anomaly: 9 misses with three entries and 10 with four", () => {
    expect([3, 4].map((ways) => ways + evictions('fifo', ways, '123412512345').length)).toEqual([9, 10]);
  });

  it('random is even over the ways, and follows its seed', () => {
    const draw = (seed) => {
      const state = build({ use: 'random', seed }, 3);
      return Array.from({ length: 3000 }, () => state.victim(0));
    };
    expect(draw(1)).not.toEqual(draw(2));
    // The standard deviation is 26.
    for (const way of [0, 1, 2]) expect(Math.abs(draw(1).filter((at) => at === way).length - 1000)).toBeLessThan(100);
  });
});

it.each([
  ['lru', 24],
  ['fifo', 3],
  ['mru', 3],
  ['plru', 7],
  ['lfu', 24 + 8 * 8],
  ['random', 0],
])('%s costs %i bits for a set of eight', (name, bits) => {
  expect(build(name, 8).bitsPerSet).toBe(bits);
});
