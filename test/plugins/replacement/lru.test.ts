import { describe, expect, it } from 'vitest';
import { Composer, Registry } from '../../../kernel/index.js';
import { REPLACEMENT } from '../../../plugins/contracts/replacement.js';
import { replacementPlugins } from '../../../plugins/replacement/index.js';

const lru = new Composer(new Registry(replacementPlugins)).build(REPLACEMENT, { use: 'lru' }, 'replacement');

describe('lru', () => {
  it('evicts in order of last use, in each set separately', () => {
    const state = lru(2, 3);
    for (const set of [0, 1]) for (const way of [0, 1, 2]) state.insert(set, way);
    state.touch(1, 0);
    expect([state.victim(0), state.victim(1)]).toEqual([0, 1]);
    state.insert(1, 1);
    expect([state.victim(0), state.victim(1)]).toEqual([0, 2]);
  });

  it('costs a rank for each way', () => {
    expect([1, 2, 3, 4, 8].map((ways) => lru(4, ways).bitsPerSet)).toEqual([0, 2, 6, 8, 24]);
  });
});
