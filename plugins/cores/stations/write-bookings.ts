/** Where an instruction must book the cycle of its write as it starts: with the register state, the buses, or both. */
import type { BusArbitration, ResultBuses, ResultOrder } from '../../contracts/index.js';
import { type Entry, Step } from './entry.js';

export class WriteBookings {
  /** Returns undefined for a machine that books nothing. */
  static of(
    order: ResultOrder | undefined,
    buses: ResultBuses,
    { reserves }: BusArbitration,
  ): WriteBookings | undefined {
    return order === undefined && !reserves ? undefined : new WriteBookings(order, reserves ? buses : undefined);
  }

  private constructor(
    private readonly order: ResultOrder | undefined,
    private readonly buses: ResultBuses | undefined,
  ) {}

  canBook({ step, record }: Entry, cycle: number): boolean {
    if (!endsInWrite(step)) return true;
    if (this.order?.mayStart(record, cycle) === false) return false;
    return !this.buses?.carries(record) || this.buses.canBook(cycle);
  }

  book({ step, record }: Entry, cycle: number): void {
    if (!endsInWrite(step)) return;
    this.order?.started(record, cycle);
    if (this.buses?.carries(record)) this.buses.book(record, cycle);
  }
}

function endsInWrite(step: Step): boolean {
  return step === Step.Execute || step === Step.Access || step === Step.Pass;
}
