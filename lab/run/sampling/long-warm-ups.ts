/**
 * Warming takes no account of time, so it leaves every prefetch done and every queue empty. A machine that is short of
 * memory bandwidth is never in that state. It leaves it slowly, in waves as long as its prefetcher's lead, and by the same
 * steps each time. Samples that all follow at one distance would agree with one another, and be wrong.
 *
 * So while the memory system is congested, warm-ups begin earlier, by a long and random distance. The samples keep their
 * places, and a sample has no say in its own warm-up, so the choice of samples stays unbiased.
 *
 * Even so, dropped prefetches can settle into one of several lasting patterns, by how they began. No warm-up mends that, so
 * the confidence interval allows for it.
 */
import { isMapping, Random, type Statistics } from '../../../kernel/index.js';
import type { MachineConfig } from '../../machine/sections.js';
import type { Stretch } from './plan.js';

const PREFETCHES = /\.prefetcher\.issued$/;
const HINDERED_PREFETCHES = /\.prefetcher\.(dropped|late)$/;
const MEMORY_WAITS = /^memory\..*WaitCycles$/;

/** For an instruction, the hindered prefetches or the cycles of waiting for memory above which it is congested. */
const CONGESTED = { prefetches: 0.01, waitCycles: 0.5 };

/** A warm-up lasts until a prefetcher has fetched this many times its lead. */
const LEADS_TO_SETTLE = 200;
/** In lines, for a prefetcher with no `distance`. */
const UNKNOWN_LEAD = 64;
/** Until a sample has shown how often it prefetches. */
const ASSUMED_PREFETCH_RATE = 1 / 8;
/** The least that is added to a warm-up lies between these. Up to as much again is added at random. */
const EXTRA_INSTRUCTIONS = { least: 2000, most: 500_000 };

/** Our allowance for a sample in another pattern, as a share of its cycles. We have met differences of 5 to 8%. */
const PATTERN_ERROR = 0.1;

/** For how many samples congestion is remembered, since a program may be in and out of it. */
const REMEMBERED_SAMPLES = 8;

export class LongWarmUps {
  /** How many samples have followed one. */
  count = 0;
  private hinderedSamples = 0;
  private readonly canCongest: boolean;
  private readonly leadLines: number;
  private readonly random = new Random(1);
  private prefetchRate = ASSUMED_PREFETCH_RATE;
  private samplesLeft: number;
  private opening: Record<string, number> = {};

  constructor(
    private readonly statistics: Statistics,
    { caches = {} }: MachineConfig,
  ) {
    const names = Object.keys(statistics.snapshot());
    this.canCongest = names.some((name) => HINDERED_PREFETCHES.test(name) || MEMORY_WAITS.test(name));
    this.leadLines = Math.max(0, ...Object.values(caches).map(({ prefetcher }) => leadOf(prefetcher)));
    // Nothing is known before the first sample.
    this.samplesLeft = this.canCongest ? 1 : 0;
  }

  /** The next stretch, with the warm-up that it needs. */
  lengthen(stretch: Stretch): Stretch {
    if (this.samplesLeft === 0) return stretch;
    const toSettle = Math.ceil((LEADS_TO_SETTLE * this.leadLines) / this.prefetchRate);
    const extra = Math.min(Math.max(toSettle, EXTRA_INSTRUCTIONS.least), EXTRA_INSTRUCTIONS.most);
    return { ...stretch, timedFrom: stretch.timedFrom - extra - this.random.below(extra) };
  }

  /** The share by which the mean of so many samples may still be biased, if any of the run was warmed untimed. */
  biasAmong(samples: number): number {
    return (PATTERN_ERROR * this.hinderedSamples) / Math.max(samples, 1);
  }

  sampleBegins(): void {
    if (this.canCongest) this.opening = this.statistics.snapshot();
  }

  sampleEnds(instructions: number): void {
    if (!this.canCongest) return;
    if (this.samplesLeft > 0) this.count++;
    const closing = Object.entries(this.statistics.snapshot());
    const rateOf = (names: RegExp): number =>
      closing.reduce((sum, [name, total]) => sum + (names.test(name) ? total - (this.opening[name] ?? 0) : 0), 0) /
      instructions;
    const hindered = rateOf(HINDERED_PREFETCHES) > CONGESTED.prefetches;
    if (hindered) {
      this.hinderedSamples++;
      this.prefetchRate = Math.max(rateOf(PREFETCHES), CONGESTED.prefetches);
    }
    const congested = hindered || rateOf(MEMORY_WAITS) > CONGESTED.waitCycles;
    this.samplesLeft = congested ? REMEMBERED_SAMPLES : Math.max(this.samplesLeft - 1, 0);
  }
}

/** How many lines a prefetcher may be ahead of the program. */
function leadOf(prefetcher: unknown): number {
  if (!isMapping(prefetcher)) return 0;
  const { distance, degree } = prefetcher;
  return typeof distance === 'number' ? distance + (typeof degree === 'number' ? degree : 0) : UNKNOWN_LEAD;
}
