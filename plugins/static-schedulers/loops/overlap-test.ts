/**
 * Loop versioning. A schedule may let loads pass stores whose addresses the scheduler cannot compare. This finds what
 * must be true of the registers at the loop's entry for that to be safe, and decides it if they are known.
 */
import type { Conflict, Counter } from './addresses.js';
import type { Kernel } from './kernel.js';
import { combine, constant, isConstant, keyOf, type Linear, type LinearValues, type Terms } from './linear-values.js';

/**
 * A load and a store that changed places never meet if the load's base, less the store's, is outside the range from `low`
 * through `high`. If their strides differ, the range grows by `drift` with each iteration after the first.
 */
export interface Separation {
  readonly loadBase: Terms;
  readonly storeBase: Terms;
  readonly low: number;
  readonly high: number;
  readonly drift: number;
}

/** A range that grows beyond this counts as an overlap. It keeps all of the test's arithmetic within 32 bits. */
export const MAX_DRIFT_BYTES = 2 ** 30;

/** One for each pair of bases. Only the iterations that the kernel really reorders count. */
export function separationsOf({ graph, cycles, interval }: Kernel, ignored: readonly Conflict[]): Separation[] {
  const separations = new Map<string, Separation>();
  for (const { store, load, distance: nearest } of ignored) {
    const lead = cycles[graph.workers[store.index].index] - cycles[graph.workers[load.index].index];
    const farthest = Math.ceil(lead / interval) - 1;
    const [storePace, loadPace] = [store.pace, load.pace] as Linear[];
    // A stride that is in a register makes each distance a different sum.
    for (let distance = nearest; distance <= farthest; distance++) {
      const loadBase = combine({ ...constant(0), terms: load.terms }, loadPace, distance).terms;
      const gap = store.offset - load.offset - distance * storePace.constant;
      const key = `${keyOf(loadBase)} - ${keyOf(store.terms)}`;
      const { low = Infinity, high = -Infinity } = separations.get(key) ?? {};
      separations.set(key, {
        loadBase,
        storeBase: store.terms,
        low: Math.min(low, gap - load.bytes + 1),
        high: Math.max(high, gap + store.bytes - 1),
        drift: storePace.constant - loadPace.constant,
      });
    }
  }
  return [...separations.values()];
}

/** Whether what is known at the loop's entry proves every separation. */
export function isProven(
  separations: readonly Separation[],
  counter: Counter | undefined,
  entry: LinearValues,
): boolean {
  const valueOf = (terms: Terms): Linear =>
    [...terms].reduce((sum, [register, multiple]) => combine(sum, entry.of(register), multiple), constant(0));
  const repeats = counter && repeatsOf(counter, entry);
  return separations.every(({ loadBase, storeBase, low, high, drift }) => {
    const gap = combine(valueOf(loadBase), valueOf(storeBase), -1);
    const growth = drift === 0 ? 0 : drift * (repeats ?? Infinity);
    if (!isConstant(gap) || Math.abs(growth) > MAX_DRIFT_BYTES) return false;
    return (gap.constant - low - Math.min(growth, 0)) >>> 0 > high - low + Math.abs(growth);
  });
}

/** The most iterations that can follow the first: known if the counter is sure to meet its bound, and to leave there. */
function repeatsOf(
  { register, bound, stride, staysIfEqual, isWord }: Counter,
  entry: LinearValues,
): number | undefined {
  const way = combine(entry.of(bound), entry.of(register), -1);
  const trips = way.constant / stride;
  const meets = isConstant(way) && way.exact && (!isWord || isConstant(entry.of(register)));
  return meets && !staysIfEqual && Number.isInteger(trips) && trips > 0 ? trips - 1 : undefined;
}
