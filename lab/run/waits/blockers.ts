/** No more are named for one wait. */
const MOST_NAMED = 4;

/** No machine has more instructions in flight, so an older one cannot have held up the present one. */
export const REACH = 8192;

/** The instructions that lately held up a stage that keeps order, each with the cycles in which it did. */
export class Blockers {
  private readonly indices = new Float64Array(REACH);
  private readonly froms = new Float64Array(REACH);
  private readonly untils = new Float64Array(REACH);
  private count = 0;

  /** The cycle after the last in which one did. */
  get until(): number {
    return this.count === 0 ? -Infinity : this.untils[(this.count - 1) % REACH];
  }

  /** They are added in order of time. */
  add(index: number, from: number, until: number): void {
    const at = this.count++ % REACH;
    this.indices[at] = index;
    this.froms[at] = from;
    this.untils[at] = until;
  }

  /** Those that held the stage up for longest between two cycles. */
  during(from: number, until: number): number[] {
    const found: [index: number, cycles: number][] = [];
    for (let position = this.count - 1; position >= 0 && position >= this.count - REACH; position--) {
      const at = position % REACH;
      if (this.untils[at] <= from) break;
      const cycles = Math.min(until, this.untils[at]) - Math.max(from, this.froms[at]);
      if (cycles > 0) found.push([this.indices[at], cycles]);
    }
    if (found.length > MOST_NAMED) found.sort((a, b) => b[1] - a[1]).length = MOST_NAMED;
    return found.map(([index]) => index);
  }
}

/** Of the instructions that have passed a stage, the last to do so before a cycle. */
export class LastThrough {
  cycle = -Infinity;
  private latest = 0;
  private ofEarlierCycle = 0;

  before(cycle: number): number {
    return cycle > this.cycle ? this.latest : this.ofEarlierCycle;
  }

  passed(index: number, cycle: number | undefined): void {
    if (cycle === undefined) return;
    this.ofEarlierCycle = this.before(cycle);
    this.latest = index;
    this.cycle = cycle;
  }
}
