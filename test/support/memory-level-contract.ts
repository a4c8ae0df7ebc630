/** What cores and caches rely on in any cache or main memory. */
import { describe, expect, it } from 'vitest';
import { Random } from '../../kernel/index.js';
import { Access } from '../../plugins/contracts/memory-level.js';

/** Overlapping accesses of every kind, some across lines and some across the end of the address space. */
export function randomBurst(seed, length = 200) {
  const random = new Random(seed);
  const access = () => [random.below(3 * length), random.below(1200) - 200, random.below(3), 1 << random.below(4)];
  return Array.from({ length }, () => [...access(), 4 * random.below(2)]);
}

/**
 * `build` makes a new hierarchy, as `buildHierarchy` does, whose `run` refuses an answer that is repeated, unasked for
 * or outside the fill phase. `path` names its first level.
 */
export function describeMemoryLevelContract(title, build, path) {
  describe(title, () => {
    const burst = randomBurst(1);

    it('answers every access once, in a whole number of cycles', () => {
      const ends = build().run(burst);
      expect(burst.filter(([cycle], index) => !(Number.isInteger(ends[index]) && ends[index] >= cycle))).toEqual([]);
    });

    it('gives the same times and counts every time, whoever listens', () => {
      const [quiet, watched] = [build(), build()];
      watched.probes.on('cacheAccess', () => {});
      expect([watched.run(burst), watched.counts(path)]).toEqual([quiet.run(burst), quiet.counts(path)]);
    });

    it('serves and counts accesses that have no requester, with fetches as reads', () => {
      const { port, scheduler, counts } = build();
      for (const kind of [Access.Fetch, Access.Read, Access.Write]) port.access(0x100 * kind, 4, kind, 0, undefined, 0);
      expect(scheduler.run()).toBe('idle');
      expect(counts(path)).toMatchObject({ reads: 2, writes: 1 });
    });

    it('has lines of a power of two bytes', () => {
      expect(Math.log2(build().port.lineBytes) % 1).toBe(0);
    });
  });
}
