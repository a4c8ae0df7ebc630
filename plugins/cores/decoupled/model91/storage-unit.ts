import { Before, type InFlight, Route, Wait } from '../../../contracts/index.js';
import type { CoreParts } from '../../../parts/index.js';

/** A load spends the cycle of its decoding and the next, which forms its address, before storage starts. */
const TO_STORAGE = 2;

/** Loads with an address and stores with data, until the memory unit lets them go. */
export class StorageUnit {
  private readonly waiting: InFlight[];
  private length = 0;

  constructor(private readonly parts: Pick<CoreParts, 'window' | 'memory' | 'units' | 'execution' | 'waits'>) {
    this.waiting = [...parts.window.records];
  }

  load(record: InFlight): void {
    this.waiting[this.length++] = record;
  }

  store(record: InFlight): void {
    this.parts.memory.storeData(record);
    this.waiting[this.length++] = record;
  }

  step(cycle: number): void {
    const { waits } = this.parts;
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const record = this.waiting[index];
      if (!this.parts.memory.mayAccess(record)) {
        record.startWait = Wait.MemoryOrder;
        if (waits.active) waits.hold(record, Before.Start, Wait.MemoryOrder, cycle);
        this.waiting[kept++] = record;
        continue;
      }
      if (waits.active) waits.release(record, cycle);
      const placement = this.parts.units.placements[record.instruction.operationClass][0];
      placement.unit.operations++;
      record.unit = placement.unit.index;
      const lead = record.route === Route.Load ? TO_STORAGE : 0;
      record.startCycle = cycle + lead;
      this.parts.execution.startAccess(record, lead + placement.latency);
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
