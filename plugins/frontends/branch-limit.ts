import { type InFlight, type Instruction, type InstructionWindow, NEVER, Route } from '../contracts/index.js';

/** A few places for branches and jumps, each held from fetch until the end of execution. */
export class BranchLimit {
  private readonly tickets: Int32Array;
  private readonly used: Uint8Array;

  constructor(
    places: number,
    private readonly window: InstructionWindow,
  ) {
    this.tickets = new Int32Array(places);
    this.used = new Uint8Array(places);
  }

  /** An instruction that runs alone redirects fetch too, and so needs a place. */
  refuses({ route }: Instruction, cycle: number): boolean {
    return (route === Route.Control || route === Route.Serial) && this.freePlace(cycle) < 0;
  }

  /** While it refuses: the first cycle in which a place is known to be free, or 0. */
  nextRelease(): number {
    let first = 0;
    for (let place = 0; place < this.tickets.length; place++) {
      const endCycle = this.window.redeem(this.tickets[place])?.endCycle ?? NEVER;
      if (endCycle !== NEVER && (first === 0 || endCycle < first)) first = endCycle + 1;
    }
    return first;
  }

  add(record: InFlight, cycle: number): void {
    if (record.route !== Route.Control) return;
    const place = this.freePlace(cycle);
    this.tickets[place] = record.ticket;
    this.used[place] = 1;
  }

  private freePlace(cycle: number): number {
    const { tickets, window } = this;
    for (let place = 0; place < tickets.length; place++) {
      const holder = this.used[place] ? window.redeem(tickets[place]) : undefined;
      if (holder === undefined || holder.sequence < window.head) return place;
      if (holder.endCycle !== NEVER && holder.endCycle < cycle) return place;
    }
    return -1;
  }
}
