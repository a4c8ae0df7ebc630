import { registryWith } from '../../../lab/machine/outside-plugins.js';
import { buildHierarchy as buildLevels } from '../../../lab/testing/memory-level.js';

/** In the default cache: lines of the first set, and one of the second. */
export const [A, B, C, D, OTHER] = [0, 32, 64, 96, 16];

/** Reads of addresses, by the cycle in which they begin. */
export const reads = (byCycle) => Object.entries(byCycle).map(([cycle, address]) => [Number(cycle), address]);

/** Accesses such as `[A, Write]` or just `A`, 100 cycles apart, so that each ends before the next. */
export const apart = (...accesses) => accesses.map((access, index) => [100 * index, ...[access].flat()]);

/** Two sets of two 16-byte lines. */
export const SMALL_CACHE = { use: 'setAssociative', sizeBytes: 64, ways: 2, lineBytes: 16 };

/** Caches named l1, l2... over a main memory. Unless its parameters say otherwise, each is a `SMALL_CACHE`. */
export function buildHierarchy(caches, memory = { latencyCycles: 10 }, extraPlugins = []) {
  const levels = caches.map((parameters) => ({ ...SMALL_CACHE, ...parameters }));
  return buildLevels(
    registryWith(extraPlugins),
    levels,
    typeof memory === 'string' ? memory : { use: 'fixed', ...memory },
  );
}
