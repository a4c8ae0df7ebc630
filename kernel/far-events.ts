/** A binary heap of the events that lie beyond the timing wheel, ordered by tick and then by arrival. */
export class FarEvents {
  length = 0;
  private ticks: number[] = [];
  private arrivals: number[] = [];
  private events: number[] = [];
  private arrived = 0;

  /** The tick of the first event. There must be one. */
  get firstTick(): number {
    return this.ticks[0];
  }

  /** The last tick of the events whose numbers are below a bound, or -1. */
  lastTickBelow(bound: number): number {
    let last = -1;
    for (let index = 0; index < this.length; index++)
      if (this.events[index] < bound) last = Math.max(last, this.ticks[index]);
    return last;
  }

  push(tick: number, event: number): void {
    if (this.length === this.ticks.length) this.grow();
    let index = this.length++;
    this.ticks[index] = tick;
    this.arrivals[index] = this.arrived++;
    this.events[index] = event;
    for (let parent = (index - 1) >> 1; index > 0 && this.precedes(index, parent); parent = (index - 1) >> 1) {
      this.swap(index, parent);
      index = parent;
    }
  }

  /** Removes and returns the first event. */
  pop(): number {
    const event = this.events[0];
    const size = --this.length;
    this.swap(0, size);
    for (let index = 0, child = 1; child < size; index = child, child = 2 * index + 1) {
      if (child + 1 < size && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, index)) break;
      this.swap(index, child);
    }
    return event;
  }

  /** @cold */
  private grow(): void {
    const doubled = (column: number[]): number[] =>
      Array.from({ length: 2 * column.length + 16 }, (_, index) => column[index] ?? 0);
    this.ticks = doubled(this.ticks);
    this.arrivals = doubled(this.arrivals);
    this.events = doubled(this.events);
  }

  private precedes(a: number, b: number): boolean {
    return this.ticks[a] === this.ticks[b] ? this.arrivals[a] < this.arrivals[b] : this.ticks[a] < this.ticks[b];
  }

  private swap(a: number, b: number): void {
    swapIn(this.ticks, a, b);
    swapIn(this.arrivals, a, b);
    swapIn(this.events, a, b);
  }
}

function swapIn(column: number[], a: number, b: number): void {
  const held = column[a];
  column[a] = column[b];
  column[b] = held;
}
