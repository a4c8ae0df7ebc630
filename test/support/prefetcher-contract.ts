/** What a cache relies on in any prefetcher. */
import { describe, expect, it } from 'vitest';
import { Composer, Random } from '../../kernel/index.js';
import { Lookup, PREFETCHER } from '../../plugins/contracts/prefetcher.js';

/** For each `[address, pc, lookup]`, the addresses that a new prefetcher asks of a cache with 16-byte lines. */
export function requestsOf(registry, selection, accesses) {
  const resolved = registry.resolve(PREFETCHER.name, selection, 'prefetcher');
  const prefetcher = new Composer(registry).build(PREFETCHER, resolved, 'prefetcher');
  return accesses.map(([address, pc = 0x400, lookup = Lookup.Miss]) => {
    const requests = [];
    prefetcher.observe(address | 0, pc, lookup, { lineBytes: 16, prefetch: (wanted) => requests.push(wanted) });
    return requests;
  });
}

export function describePrefetcherContract(registry, selection) {
  const walk = (start) => Array.from({ length: 32 }, (_, step) => [start + 16 * step]);

  describe(`prefetcher ${JSON.stringify(selection)}`, () => {
    it('gets ahead of a long sequential walk', () => {
      const lines = requestsOf(registry, selection, walk(0x1000)).flatMap((requests) => requests.map((at) => at >> 4));
      expect(lines).toContain((0x1000 >> 4) + 32);
    });

    it('asks only for signed 32-bit addresses, across the sign boundary and the end of the address space', () => {
      const requests = requestsOf(registry, selection, [...walk(2 ** 31 - 256), ...walk(2 ** 32 - 256)]).flat();
      expect(requests).not.toEqual([]);
      expect(requests.filter((address) => address !== (address | 0))).toEqual([]);
    });

    it('makes the same requests every time', () => {
      const random = new Random(3);
      const accesses = Array.from({ length: 500 }, () => [16 * random.below(6), 4 * random.below(3), random.below(3)]);
      expect(requestsOf(registry, selection, accesses)).toEqual(requestsOf(registry, selection, accesses));
    });
  });
}
