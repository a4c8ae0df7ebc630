/** Instructions retired over time, in a bounded number of intervals that double in length as the run goes on. */
export interface Activity {
  readonly intervalCycles: number;
  /** For each interval. The last may be cut short by the end of the run. */
  readonly retired: readonly number[];
}

export const MAX_INTERVALS = 256;

export class ActivityRecorder {
  private intervalCycles = 1;
  private readonly retired = new Array<number>(MAX_INTERVALS).fill(0);

  /** `elapsed` counts cycles from 0. */
  add(elapsed: number): void {
    this.cover(elapsed);
    this.retired[Math.floor(elapsed / this.intervalCycles)]++;
  }

  snapshot(cycles: number): Activity {
    this.cover(cycles - 1);
    const { intervalCycles } = this;
    const length = Math.ceil(cycles / intervalCycles);
    const retired = this.retired.slice(0, length);
    // A trace may date the last retirements just after the last cycle that counts.
    if (length > 0) retired[length - 1] += this.retired.slice(length).reduce((sum, late) => sum + late, 0);
    return { intervalCycles, retired };
  }

  private cover(elapsed: number): void {
    const { retired } = this;
    for (; elapsed >= this.intervalCycles * MAX_INTERVALS; this.intervalCycles *= 2) {
      for (let index = 0; index < MAX_INTERVALS / 2; index++)
        retired[index] = retired[2 * index] + retired[2 * index + 1];
      retired.fill(0, MAX_INTERVALS / 2);
    }
  }
}
