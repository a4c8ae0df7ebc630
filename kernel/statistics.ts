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

/** Is shown each running total under a key of its own, and returns what to report in its place. */
type Adjust = (key: string, total: number) => number;

type Report = (figures: Record<string, number>, adjust: Adjust) => void;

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

  /** A running total worked out when it is read. One that is not finite reads as 0. */
  gauge(name: string, read: () => number): void {
    this.register(name, (figures, adjust) => {
      figures[this.prefix + name] = adjust(this.prefix + name, finite(read()));
    });
  }

  /** The quotient of two running totals, which unlike a gauge holds for a part of a run too. A rate of nothing is 0. */
  ratio(name: string, read: () => readonly [numerator: number, denominator: number]): void {
    const key = this.prefix + name;
    this.register(name, (figures, adjust) => {
      const [numerator, denominator] = read();
      figures[key] = finite(adjust(`${key} numerator`, numerator) / adjust(`${key} denominator`, denominator));
    });
  }

  /** A figure that is no total, such as a size. */
  constant(name: string, value: number): void {
    this.level(name, () => value);
  }

  /** Likewise, but worked out when it is read, such as a peak. It covers the whole run even where totals do not. */
  level(name: string, read: () => number): void {
    this.register(name, (figures) => {
      figures[this.prefix + name] = read();
    });
  }

  /** Figures whose names are known only when they are read, each reported as `name.key`. */
  group(name: string, read: () => Iterable<readonly [key: string | number, value: number]>): void {
    this.register(name, (figures, adjust) => {
      for (const [key, value] of read()) {
        const fullName = `${this.prefix}${name}.${key}`;
        figures[fullName] = adjust(fullName, finite(value));
      }
    });
  }

  /** Reported as `name.0` to `name.<largest>`. */
  histogram(name: string, largest: number): Histogram {
    const histogram = new Histogram(largest);
    this.group(name, () => histogram.counts.entries());
    return histogram;
  }

  /** Every figure of the whole tree, by dotted name, in the order of registration. `adjust` can cut out part of a run. */
  snapshot(adjust: Adjust = (_, total) => total): Record<string, number> {
    const figures: Record<string, number> = {};
    for (const report of this.reports.values()) report(figures, adjust);
    return figures;
  }

  private register(name: string, report: Report): void {
    if (this.reports.has(this.prefix + name)) throw new Error(`The statistic ${this.prefix}${name} exists already.`);
    this.reports.set(this.prefix + name, report);
  }
}
