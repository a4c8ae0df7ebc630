import { counts, type InFlight, NEVER } from '../../../contracts/index.js';
import type { WaitLog } from '../../../parts/index.js';

/** What an instruction is to the floating-point unit. */
export enum Kind {
  Load,
  /** The load of a fused pair. Its value crosses the buffer bus to the station of the instruction after it. */
  StorageOperand,
  Store,
  Move,
  Add,
  Multiply,
}

/** A numbered group of buffers or stations. The numbers are the paper's tags, and the lowest free one is taken. */
export class Places {
  /** By place: the first cycle in which it can be taken again. */
  readonly freeCycles: number[];
  readonly holders: (Operation | undefined)[];
  /** While waits are recorded: by place, the `id` of the last instruction to take it. */
  readonly lastHolders: number[];
  private readonly waits: Pick<WaitLog, 'active'>;
  readonly subject: number;

  constructor(
    readonly name: string,
    readonly firstTag: number,
    count: number,
    waits: Pick<WaitLog, 'active' | 'subject'>,
    title: string,
  ) {
    this.waits = waits;
    this.subject = waits.subject(title);
    this.lastHolders = counts(count, NEVER);
    this.freeCycles = Array.from({ length: count }, () => 0);
    this.holders = Array.from({ length: count }, () => undefined);
  }

  /** The lowest place that is free in `cycle`, or -1. */
  find(cycle: number): number {
    for (let place = 0; place < this.holders.length; place++) {
      if (this.holders[place] === undefined && this.freeCycles[place] <= cycle) return place;
    }
    return -1;
  }

  take(operation: Operation, cycle: number): void {
    operation.places = this;
    operation.place = this.find(cycle);
    this.holders[operation.place] = operation;
    if (this.waits.active) this.lastHolders[operation.place] = operation.record.id;
  }
}

/** The floating-point unit's state about the instruction in one window slot. */
export class Operation {
  kind = Kind.Add;
  /** The buffer or station that it holds. */
  places: Places | undefined = undefined;
  place = 0;
  /** For arithmetic with an operand in storage: the load that it is fused with. */
  storageOperand: Operation | undefined = undefined;
  /** By operand: the operation whose result it awaits. */
  readonly awaited: (Operation | undefined)[] = [undefined, undefined, undefined];
  missing = 0;
  /** The cycle in which the last of the operands that it has arrived. */
  arrivalCycle = 0;
  started = false;
  /** The first cycle in which its result can travel. */
  resultCycle = 0;

  constructor(readonly record: InFlight) {}

  get tag(): number {
    return (this.places?.firstTag ?? 0) + this.place;
  }

  release(freeCycle: number): void {
    if (this.places === undefined) return;
    this.places.holders[this.place] = undefined;
    this.places.freeCycles[this.place] = freeCycle;
    this.places = undefined;
  }
}
