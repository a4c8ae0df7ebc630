import { MAX_LATENCY } from '../contracts/index.js';

/** A power of two above any distance at which a cycle is booked. */
const HORIZON = 1 << Math.ceil(Math.log2(2 * MAX_LATENCY));

/** Bookings of a resource that serves `capacity` users a cycle, such as write ports, made ahead of time. */
export class Reservations {
  private readonly cycles = new Float64Array(HORIZON).fill(-1);
  private readonly counts = new Int32Array(HORIZON);

  constructor(readonly capacity: number) {}

  freeIn(cycle: number): number {
    const index = cycle & (HORIZON - 1);
    return this.cycles[index] === cycle ? this.capacity - this.counts[index] : this.capacity;
  }

  book(cycle: number, count = 1): void {
    const index = cycle & (HORIZON - 1);
    this.counts[index] = this.cycles[index] === cycle ? this.counts[index] + count : count;
    this.cycles[index] = cycle;
  }
}
