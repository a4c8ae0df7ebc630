/** Gathers one program's points as they are read: those to rank, and what must be said of the rest. */
import { type Covered, failsOnlyByCode, failureOf, partOf } from '../../analysis/coverage.js';
import { formatCount, formatCounted } from '../../analysis/numbers.js';
import { designOf } from './ranking.js';
import type { Sample, Series } from './summary.js';

/** A program might exit with another code at every point. */
const MAX_FAILURES = 5;

export class ProgramTally {
  /** By design. */
  readonly samples = new Map<string, Sample>();
  private points = 0;
  /** How many points there are of each. */
  private readonly failures = new Map<string, number>();
  private part: string | undefined;
  private partsDiffer = false;

  constructor(private readonly program: string) {}

  add(run: Covered, sample: Sample): void {
    const failure = failureOf(run);
    if (failure === undefined) this.points++;
    else this.addFailure(failure);
    if (failure !== undefined && !failsOnlyByCode(run)) return;
    const part = partOf(run);
    this.partsDiffer ||= this.samples.size > 0 && part !== this.part;
    this.part ??= part;
    this.samples.set(designOf(sample), { ...sample, ...(failure !== undefined && { failed: true }) });
  }

  /** `failure` follows the program's name in a sentence. */
  addFailure(failure: string): void {
    const { failures } = this;
    const key = failures.has(failure) || failures.size < MAX_FAILURES ? failure : 'failed in other ways';
    failures.set(key, (failures.get(key) ?? 0) + 1);
    this.points++;
  }

  series(): Series {
    const { program, part, points } = this;
    const caveats = [...this.failures].map(
      ([failure, count]) =>
        `Not ranked, because ${program} ${failure}: ${formatCount(count)} of its ${formatCounted(points, 'point')}.`,
    );
    if (this.partsDiffer && part !== undefined)
      caveats.push(`The points of ${program} cover different parts of it. One has only ${part}.`);
    else if (part !== undefined) caveats.push(`The figures of ${program} cover only ${part}.`);
    return { program, samples: [...this.samples.values()], caveats };
  }
}
