/** A count that its owner raises directly: `misses.value++`. */
export interface Counter {
  value: number;
}

/** How often each small whole number was seen. Larger samples fall in the last bucket. */
export class Histogram {
  readonly counts: Float64Array;

  constructor(largest: number) {
    this.counts = new Float64Array(largest + 1);
  }

  add(sample: number, weight = 1): void {
    this.counts[Math.min(sample, this.counts.length - 1)] += weight;
  }
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : 0;
}

type Report = (figures: Record<string, number>) => void;

/** A tree of named figures. Components register theirs at construction; nothing is looked up while a model runs. */
export class Statistics {
  constructor(
    private readonly prefix = '',
    private readonly reports = new Map<string, Report>(),
  ) {}

  /** A view that puts `name` and a dot before every name registered through it. */
  scope(name: string): Statistics {
    return new Statistics(`${this.prefix}${name}.`, this.reports);
  }

  counter(name: string): Counter {
    const counter = { value: 0 };
    this.gauge(name, () => counter.value);
    return counter;
  }

  /** A figure worked out when it is read. One that is not finite, such as a rate of nothing, reads as 0. */
  gauge(name: string, read: () => number): void {
    this.register(name, (figures) => {
      figures[this.prefix + name] = finite(read());
    });
  }

  /** Figures whose names are known only when they are read, each reported as `name.key`. */
  group(name: string, read: () => Iterable<readonly [key: string | number, value: number]>): void {
    this.register(name, (figures) => {
      for (const [key, value] of read()) figures[`${this.prefix}${name}.${key}`] = finite(value);
    });
  }

  /** Reported as `name.0` to `name.<largest>`. */
  histogram(name: string, largest: number): Histogram {
    const histogram = new Histogram(largest);
    this.group(name, () => histogram.counts.entries());
    return histogram;
  }

  /** Every figure of the whole tree, by dotted name, in the order of registration. */
  snapshot(): Record<string, number> {
    const figures: Record<string, number> = {};
    for (const report of this.reports.values()) report(figures);
    return figures;
  }

  private register(name: string, report: Report): void {
    if (this.reports.has(this.prefix + name)) throw new Error(`The statistic ${this.prefix}${name} exists already.`);
    this.reports.set(this.prefix + name, report);
  }
}
