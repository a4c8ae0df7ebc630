/** What a cache relies on in any prefetcher. */
import { Random } from '../../kernel/index.js';
import { Lookup, PREFETCHER } from '../../plugins/contracts/index.js';
import { bareComposer, buildSubject, type Check, checksOf, demand, demandSame, type Subject } from './check.js';

type Seen = readonly [address: number, pc?: number, lookup?: Lookup];

/** For each access, the addresses that a new prefetcher asks of a cache with 16-byte lines. */
export function requestsOf(subject: Subject, accesses: readonly Seen[]): number[][] {
  const prefetcher = buildSubject(bareComposer(subject.registry), PREFETCHER, subject, 'prefetcher');
  return accesses.map(([address, pc = 0x400, lookup = Lookup.Miss]) => {
    const requests: number[] = [];
    prefetcher.observe(address | 0, pc, lookup, { lineBytes: 16, prefetch: (wanted) => void requests.push(wanted) });
    return requests;
  });
}

export function prefetcherChecks(subject: Subject): Check[] {
  const walk = (start: number): Seen[] => Array.from({ length: 32 }, (_, step) => [start + 16 * step]);

  return checksOf({
    'gets ahead of a long sequential walk'() {
      const lines = requestsOf(subject, walk(0x1000)).flatMap((requests) => requests.map((at) => at >> 4));
      demand(lines.includes((0x1000 >> 4) + 32), 'After 32 lines in a row, it has not asked for the next.');
    },

    'asks only for signed 32-bit addresses, across the sign boundary and the end of the address space'() {
      const requests = requestsOf(subject, [...walk(2 ** 31 - 256), ...walk(2 ** 32 - 256)]).flat();
      demand(requests.length > 0, 'It asked for nothing.');
      for (const address of requests) demand(address === (address | 0), `It asked for ${address}. Wrap sums with | 0.`);
    },

    'makes the same requests every time'() {
      const random = new Random(3);
      const one = (): Seen => [16 * random.below(6), 4 * random.below(3), random.below(3)];
      const accesses = Array.from({ length: 500 }, one);
      demandSame(requestsOf(subject, accesses), requestsOf(subject, accesses), 'requests');
    },
  });
}
