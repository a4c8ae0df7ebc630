/** Which instructions of a run are measured. */
import { Random, TagbusError } from '../../../kernel/index.js';

/** They apply in this order, and any may be left out. */
export interface PartOptions {
  /** Instructions to run untimed, warming nothing. */
  readonly skip?: number;
  /** A function's symbol, or START:END. Only the first visit is measured. */
  readonly region?: string;
  /** Instructions to run timed but unmeasured: once, or before each sample. */
  readonly warmup?: number;
  /** Whether to measure one short sample in each period, instead of everything. */
  readonly sample?: boolean;
  readonly samplePeriod?: number;
  readonly sampleLength?: number;
}

export const DEFAULT_SAMPLING = { period: 100_000, length: 1000, warmup: 1000 };

/** Instructions, as counts of those before them. The core runs from `timedFrom`, and is measured from `from` to `to`. */
export interface Stretch {
  readonly timedFrom: number;
  readonly from: number;
  readonly to: number;
}

export class Plan {
  readonly skip: number;
  readonly warmup: number;
  readonly region: string | undefined;
  readonly sampling: { readonly period: number; readonly length: number } | undefined;

  /** Returns undefined if the whole run is to be measured. */
  static of(options: PartOptions): Plan | undefined {
    const plan = new Plan(options);
    return plan.skip > 0 || plan.warmup > 0 || plan.warmsUntimed ? plan : undefined;
  }

  private constructor(options: PartOptions) {
    const { samplePeriod: period = DEFAULT_SAMPLING.period, sampleLength: length = DEFAULT_SAMPLING.length } = options;
    const samples = options.sample === true || (options.samplePeriod ?? options.sampleLength) !== undefined;
    this.skip = options.skip ?? 0;
    this.warmup = options.warmup ?? (samples ? DEFAULT_SAMPLING.warmup : 0);
    this.region = options.region;
    this.sampling = samples ? { period, length } : undefined;
    if (![this.skip, this.warmup, period, length].every((count) => Number.isSafeInteger(count) && count >= 0))
      throw new TagbusError('A skip, a warm-up and the length and period of samples are whole numbers, from 0.');
    if (length === 0) throw new TagbusError('A sample needs at least one instruction. Raise --sample-length.');
    if (samples && this.warmup + length > period) {
      throw new TagbusError(
        `A warm-up of ${this.warmup} and a sample of ${length} instructions do not fit in a period of ${period}. Raise --sample-period.`,
      );
    }
  }

  /** Whether caches and predictors see untimed instructions. Their misses take cycles, which nothing measures. */
  get warmsUntimed(): boolean {
    return this.region !== undefined || this.sampling !== undefined;
  }

  /**
   * The stretches to measure, when `start` instructions come before the part of interest. A sample has a random place
   * in its period, so that no loop can keep time with the samples; the places are the same on every machine.
   */
  *stretches(start: number): Generator<Stretch, undefined> {
    const { warmup, sampling } = this;
    if (sampling === undefined) return void (yield { timedFrom: start, from: start + warmup, to: Infinity });
    const random = new Random(0);
    for (let first = start; ; first += sampling.period) {
      const timedFrom = first + random.below(sampling.period - warmup - sampling.length + 1);
      yield { timedFrom, from: timedFrom + warmup, to: timedFrom + warmup + sampling.length };
    }
  }
}
