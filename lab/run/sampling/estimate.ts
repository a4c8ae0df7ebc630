/** The 97.5th percentiles of Student's t, from one degree of freedom, and of the normal distribution. */
const FEW_DEGREES = [12.706, 4.303, 3.182, 2.776];
const NORMAL = 1.959964;

/** Beyond the table, Fisher's expansion in powers of 1/degrees is good to three decimal places. */
export function studentQuantile(degrees: number): number {
  if (degrees <= FEW_DEGREES.length) return FEW_DEGREES[degrees - 1];
  return NORMAL + (2.37227 + (2.8225 + (2.55585 + 1.58953 / degrees) / degrees) / degrees) / degrees;
}

/**
 * What equal samples say about a whole run. Their cycles per instruction are averaged, since those, unlike IPC, add up.
 * The interval takes the samples as independent, which errs on the wide side when each has a period of its own.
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

  /** The 95% confidence interval of IPC, unless there are too few samples to bound it. */
  ipcInterval(): [low: number, high: number] | undefined {
    const { count, mean } = this;
    if (count < 2) return undefined;
    const margin = studentQuantile(count - 1) * Math.sqrt(this.squares / (count - 1) / count);
    return margin < mean ? [1 / (mean + margin), 1 / (mean - margin)] : undefined;
  }
}
