/** A binary heap of the events that lie beyond the timing wheel, ordered by tick and then by arrival. */
export class FarEvents {
  private readonly ticks: number[] = [];
  private readonly arrivals: number[] = [];
  private readonly events: number[] = [];
  private arrived = 0;

  /** The tick of the first event, or Infinity when there is none. */
  get firstTick(): number {
    return this.ticks.length === 0 ? Infinity : this.ticks[0];
  }

  /** The last tick of the events whose numbers are below a bound, or -1. */
  lastTickBelow(bound: number): number {
    let last = -1;
    for (let index = 0; index < this.events.length; index++)
      if (this.events[index] < bound) last = Math.max(last, this.ticks[index]);
    return last;
  }

  push(tick: number, event: number): void {
    let index = this.ticks.length;
    this.ticks.push(tick);
    this.arrivals.push(this.arrived++);
    this.events.push(event);
    for (let parent = (index - 1) >> 1; index > 0 && this.precedes(index, parent); parent = (index - 1) >> 1) {
      this.swap(index, parent);
      index = parent;
    }
  }

  /** Removes and returns the first event. */
  pop(): number {
    const event = this.events[0];
    const size = this.ticks.length - 1;
    this.swap(0, size);
    this.ticks.pop();
    this.arrivals.pop();
    this.events.pop();
    for (let index = 0, child = 1; child < size; index = child, child = 2 * index + 1) {
      if (child + 1 < size && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, index)) break;
      this.swap(index, child);
    }
    return event;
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
