import type { Address, Program } from '../../plugins/contracts/index.js';

export interface Place {
  readonly symbol: string;
  readonly symbolOffset: number;
}

/**
 * Returns a function that finds the nearest symbol at or below an address in the same segment. It searches by halves,
 * because a trace asks about every instruction and a C library brings thousands of symbols.
 */
export function symbolFinder({ symbols, segments }: Program): (address: Address) => Place | undefined {
  // Of several names for one address the first is wanted, so it must sort last.
  const sorted = Array.from(symbols, ([name, address]) => ({ name, start: address >>> 0 }))
    .filter(({ name }) => !name.startsWith('.L'))
    .reverse()
    .sort((a, b) => a.start - b.start);
  return (address) => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      if (sorted[middle].start <= address >>> 0) low = middle + 1;
      else high = middle;
    }
    const segment = segments.find((candidate) => (address - candidate.address) >>> 0 < candidate.sizeBytes);
    if (low === 0 || segment === undefined) return undefined;
    const { name, start } = sorted[low - 1];
    return start < segment.address >>> 0 ? undefined : { symbol: name, symbolOffset: (address >>> 0) - start };
  };
}
