import type { Statistics } from '../../../kernel/index.js';
import type { Core, CycleCause, Hart } from '../../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../../plugins/contracts/waits.js';

export interface Totals {
  readonly cycles: number;
  readonly instructions: number;
  readonly cycleCauses: Record<CycleCause, number>;
  readonly stats: Record<string, number>;
}

interface Reading {
  readonly cycle: number;
  readonly retired: number;
  readonly causes: Record<CycleCause, number>;
  readonly stats: Map<string, number>;
}

/** Adds up what a machine's running totals gain over the measured stretches. */
export class Meter {
  instructions = 0;
  /** Whether a stretch is being measured. */
  running = false;
  private cycles = 0;
  private readonly causes = CYCLE_CAUSES.map(() => 0);
  private readonly stats = new Map<string, number>();
  private opening: Reading | undefined = undefined;

  constructor(
    private readonly hart: Hart,
    private readonly core: Core,
    private readonly statistics: Statistics,
  ) {}

  start(): void {
    this.running = true;
    this.opening = this.read(this.core.lastCycle);
  }

  /** Ends a stretch, and returns its cycles. */
  stop(throughCycle = this.core.lastCycle): number {
    const { opening, stats } = this;
    if (opening === undefined) return 0;
    this.running = false;
    this.opening = undefined;
    const closing = this.read(throughCycle);
    this.instructions += closing.retired - opening.retired;
    this.cycles += closing.cycle - opening.cycle;
    CYCLE_CAUSES.forEach((cause, index) => (this.causes[index] += closing.causes[cause] - opening.causes[cause]));
    for (const [key, total] of closing.stats)
      stats.set(key, (stats.get(key) ?? 0) + total - (opening.stats.get(key) ?? 0));
    return closing.cycle - opening.cycle;
  }

  /**
   * A reading charges the cycles of the instructions in flight provisionally, so a rare cause can end a few below zero.
   * That is made good from the commonest, and the causes still sum to the cycles.
   */
  totals(): Totals {
    const causes = this.causes.map((cycles) => Math.max(cycles, 0));
    for (let excess = causes.reduce((sum, cycles) => sum + cycles) - this.cycles; excess > 0; excess--)
      causes[causes.indexOf(Math.max(...causes))]--;
    return {
      cycles: this.cycles,
      instructions: this.instructions,
      cycleCauses: Object.fromEntries(
        CYCLE_CAUSES.map((cause, index) => [cause, causes[index]]),
      ) as Totals['cycleCauses'],
      stats: this.statistics.snapshot((key) => Math.max(this.stats.get(key) ?? 0, 0)),
    };
  }

  private read(cycle: number): Reading {
    const stats = new Map<string, number>();
    this.statistics.snapshot((key, total) => {
      stats.set(key, total);
      return total;
    });
    return { cycle, retired: this.hart.retired, causes: this.core.cycleCauses(cycle), stats };
  }
}
