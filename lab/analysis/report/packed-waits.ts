/** The waits of a diagram's rows as numbers, which pass between threads at once and take little room in a page. */
import type { TimelineWait } from '../../run/timeline.js';

type WaitKind = Pick<TimelineWait, 'before' | 'reason' | 'subject' | 'onWrongPath'>;

export interface PackedWaits {
  readonly kinds: readonly WaitKind[];
  /**
   * For each row, its count of waits. For each of those: its kind, its cycles, its first cycle less the row's last, its count of
   * culprits, and how far back each of them is. A wait for fetch has no cycles.
   */
  readonly numbers: ArrayLike<number>;
}

/** What a row's waits are packed against. */
export interface RowPlace {
  readonly number: number;
  readonly lastCycle: number;
}

/** Stands for a first cycle that is not known. */
const NO_CYCLE = 0.5;

export class WaitPacker {
  private readonly kinds: WaitKind[] = [];
  private readonly kindsByKey = new Map<string, number>();
  /** Rows with no wait share the first. */
  private readonly numbers = [0];

  /** Returns where the row's waits start. */
  add(waits: readonly TimelineWait[], { number, lastCycle }: RowPlace): number {
    if (waits.length === 0) return 0;
    const { numbers } = this;
    const start = numbers.push(waits.length) - 1;
    for (const wait of waits) {
      const { cycles = 0, from, on } = wait;
      numbers.push(this.kindOf(wait), cycles, from === undefined ? NO_CYCLE : from - lastCycle, on.length);
      for (const culprit of on) numbers.push(number - culprit);
    }
    return start;
  }

  finish(): PackedWaits {
    return { kinds: this.kinds, numbers: Float64Array.from(this.numbers) };
  }

  private kindOf({ before, reason, subject, onWrongPath }: TimelineWait): number {
    const key = `${before} ${reason} ${onWrongPath} ${subject}`;
    let kind = this.kindsByKey.get(key);
    if (kind === undefined) {
      kind = this.kinds.push({ before, reason, ...(subject && { subject }), ...(onWrongPath && { onWrongPath }) }) - 1;
      this.kindsByKey.set(key, kind);
    }
    return kind;
  }
}

export function unpackWaits({ kinds, numbers }: PackedWaits, start: number, row: RowPlace): TimelineWait[] {
  let at = start + 1;
  return Array.from({ length: numbers[start] }, () => {
    const [kind, cycles, from, length] = [numbers[at++], numbers[at++], numbers[at++], numbers[at++]];
    return {
      ...kinds[kind],
      ...(cycles > 0 && { cycles }),
      ...(from !== NO_CYCLE && { from: row.lastCycle + from }),
      on: Array.from({ length }, () => row.number - numbers[at++]),
    };
  });
}
