/**
 * A core names a holder by its fetch id. This turns that into a number in program order, which for a younger instruction is not
 * known until it has retired, or has turned out to be on a wrong path.
 */
import { REACH } from './blockers.js';
import type { OpenWait } from './passage.js';

/** Wrong paths take ids too. */
const IDS_KEPT = 4 * REACH;

/** A scheduled op that has not retired so many instructions after another that issued with it never will. */
export const OP_REACH = 1024;

export class HolderNumbers {
  private readonly ids = new Float64Array(IDS_KEPT).fill(-1);
  private readonly numbers = new Float64Array(IDS_KEPT);
  private firstId: number | undefined;
  private latestId = -1;
  private latestIndex = 0;
  /** By holder, oldest waiter first: the waits that are to name it, and the index of the first waiter. */
  private readonly pending = new Map<number, { readonly index: number; readonly waits: OpenWait[] }>();

  constructor(private readonly issuesOps: boolean) {}

  /** The index of the oldest instruction whose waits may yet gain a culprit. */
  get oldestUnsettled(): number {
    for (const { index } of this.pending.values()) return index;
    return Infinity;
  }

  retired(id: number, index: number, number: number): void {
    this.firstId ??= id;
    this.latestId = id;
    this.latestIndex = index;
    this.ids[id % IDS_KEPT] = id;
    this.numbers[id % IDS_KEPT] = number;
    if (this.pending.size === 0) return;
    for (const [holder, { index: waiter, waits }] of this.pending) {
      const isPast = holder === id || (holder < id && !this.issuesOps);
      if (!isPast && index < waiter + (this.issuesOps ? OP_REACH : REACH)) continue;
      this.pending.delete(holder);
      if (isPast) for (const wait of waits) this.settle(wait, holder);
    }
  }

  /** For a wait of the latest instruction to retire. */
  name(wait: OpenWait, holder: number): void {
    const isToCome = this.issuesOps ? this.ids[holder % IDS_KEPT] !== holder : holder > this.latestId;
    if (!isToCome) return this.settle(wait, holder);
    const entry = this.pending.get(holder) ?? { index: this.latestIndex, waits: [] };
    this.pending.set(holder, entry);
    entry.waits.push(wait);
  }

  private settle(wait: OpenWait, holder: number): void {
    if (this.ids[holder % IDS_KEPT] === holder) addCulprit(wait, this.numbers[holder % IDS_KEPT]);
    else if (!this.issuesOps && holder > Math.max(this.firstId ?? 0, this.latestId - IDS_KEPT)) wait.onWrongPath = true;
  }
}

/** Keeps them in order, each once. The number 0 is nobody. */
export function addCulprit({ on }: OpenWait, number: number): void {
  if (number === 0 || on.includes(number)) return;
  on.push(number);
  if (on.length > 1) on.sort((a, b) => a - b);
}
