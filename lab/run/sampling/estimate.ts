/** The 97.5th percentiles of Student's t, from one degree of freedom, and of the normal distribution. */
const FEW_DEGREES = [12.706, 4.303, 3.182, 2.776];
const NORMAL = 1.959964;

/** Beyond the table, Fisher's expansion in powers of 1/degrees is good to three decimal places. */
export function studentQuantile(degrees: number): number {
  if (degrees <= FEW_DEGREES.length) return FEW_DEGREES[degrees - 1];
  return NORMAL + (2.37227 + (2.8225 + (2.55585 + 1.58953 / degrees) / degrees) / degrees) / degrees;
}

/** Our allowance, as a share of the mean, for what warming omits. No number of samples reduces it. */
const WARMING_ERROR = 0.01;

/**
 * What equal samples say about a whole run. Their cycles per instruction are averaged, since those, unlike IPC, add up.
 * The interval takes the samples as independent, which errs on the wide side when each has a period of its own.
 *
 * Samples that agree do not prove that the rest of the run does: n of them can well miss a phase that fills 1/n of it. So
 * the margin is never less than such a phase would add at half the speed.
 */
export class Estimate {
  count = 0;
  private mean = 0;
  /** The sum of squared deviations, kept by Welford's method. */
  private squares = 0;

  add(cyclesPerInstruction: number): void {
    const deviation = cyclesPerInstruction - this.mean;
    this.mean += deviation / ++this.count;
    this.squares += deviation * (cyclesPerInstruction - this.mean);
  }

  /** The 95% confidence interval of IPC, widened by `bias` as a share of the mean. Too few samples give none. */
  ipcInterval(bias = 0): [low: number, high: number] | undefined {
    const { count, mean } = this;
    if (count < 2) return undefined;
    const spread = studentQuantile(count - 1) * Math.sqrt(this.squares / (count - 1) / count);
    const margin = Math.max(spread, mean * Math.max(1 / count, WARMING_ERROR)) + mean * bias;
    return margin < mean ? [1 / (mean + margin), 1 / (mean - margin)] : undefined;
  }
}
