import type { Statistics } from '../../../kernel/index.js';
import { ScheduledParts } from '../scheduled/scheduled-parts.js';
import type { InstructionBuffer } from './instruction-buffer.js';

const NO_UNIT = -1;

/** The report's figures for the buffer and the pipes. Cycles that are slept through are like the step before them. */
export class DispatchCounts {
  squashed = 0;
  killed = 0;
  /** How many cycles dispatched each number of ops. */
  readonly groupSizes: Float64Array;
  /** Set by a step: whether the buffer supplied nothing, and the first of the units that had no room for an op. */
  empty = false;
  deniedUnit = NO_UNIT;

  private readonly denials: Float64Array;
  private emptyCycles = 0;
  private stepCycle = 0;

  constructor(
    pipes: number,
    buffer: InstructionBuffer,
    { units: { units }, loop }: Pick<ScheduledParts, 'units' | 'loop'>,
    statistics: Statistics,
  ) {
    const slept = (): number => loop.present - this.stepCycle;
    const denialsOf = (unit: number): number => this.denials[unit] + (unit === this.deniedUnit ? slept() : 0);
    this.groupSizes = new Float64Array(pipes + 1);
    this.denials = new Float64Array(units.length);
    statistics.group('buffer', () => [
      ['fetched', buffer.fetched],
      ['squashed', this.squashed],
      ['flushed', buffer.flushed],
      ['left', buffer.tail - buffer.head],
      ['emptyCycles', this.emptyCycles + (this.empty ? slept() : 0)],
      ['peakLength', buffer.peakLength],
    ]);
    statistics.gauge('killed', () => this.killed);
    statistics.group('pipeUse', () =>
      Array.from({ length: pipes }, (_, pipe): [number, number] => [
        pipe,
        this.groupSizes.subarray(pipe + 1).reduce((sum, cycles) => sum + cycles, 0),
      ]).filter(([, uses]) => uses > 0),
    );
    statistics.group('unitDeniedCycles', () =>
      units.flatMap(({ group, index }) => (denialsOf(index) > 0 ? [[group, denialsOf(index)]] : [])),
    );
  }

  beginCycle(cycle: number): void {
    if (this.empty) this.emptyCycles += cycle - this.stepCycle;
    if (this.deniedUnit !== NO_UNIT) this.denials[this.deniedUnit] += cycle - this.stepCycle;
    this.empty = false;
    this.deniedUnit = NO_UNIT;
    this.stepCycle = cycle;
  }
}
