import type { InFlight } from '../../../contracts/in-flight.js';
import { Route } from '../../../contracts/instruction.js';
import { Wait } from '../../../contracts/waits.js';
import type { Model91 } from './model91.js';

/** A load spends the cycle of its decoding and the next, which forms its address, before storage starts. */
const TO_STORAGE = 2;

/** Loads with an address and stores with data, until the memory unit lets them go. */
export class StorageUnit {
  private readonly waiting: InFlight[];
  private length = 0;

  constructor(private readonly core: Model91) {
    this.waiting = [...core.window.records];
  }

  load(record: InFlight): void {
    this.waiting[this.length++] = record;
  }

  store(record: InFlight): void {
    this.core.memory.storeData(record);
    this.waiting[this.length++] = record;
  }

  step(cycle: number): void {
    const { core } = this;
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const record = this.waiting[index];
      if (!core.memory.mayAccess(record)) {
        record.startWait = Wait.MemoryOrder;
        this.waiting[kept++] = record;
        continue;
      }
      const placement = core.units.placements[record.instruction.operationClass][0];
      placement.unit.operations++;
      record.unit = placement.unit.index;
      const lead = record.route === Route.Load ? TO_STORAGE : 0;
      record.startCycle = cycle + lead;
      core.startAccess(record, lead + placement.latency);
    }
    this.length = kept;
  }

  dropFrom(sequence: number): void {
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      if (this.waiting[index].sequence < sequence) this.waiting[kept++] = this.waiting[index];
    }
    this.length = kept;
  }
}
