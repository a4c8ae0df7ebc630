/** Times the one instruction that runs alone: its unit's latency, plus the miss of an atomic. */
import type { Channel, Scheduler } from '../../kernel/index.js';
import {
  Access,
  type Hart,
  type InFlight,
  type MemoryLevel,
  PENDING,
  Phase,
  type Requester,
} from '../contracts/index.js';

export class SerialTimer implements Requester {
  private current: InFlight | undefined = undefined;
  private readonly finish: Channel;
  private accessCycle = 0;

  constructor(
    private readonly hart: Hart,
    private readonly cache: MemoryLevel,
    private readonly scheduler: Scheduler,
    /** Cycles from the last execute cycle to retirement. */
    private readonly tailCycles: number,
    finished: (record: InFlight) => void,
  ) {
    this.finish = scheduler.channel(Phase.Finish, () => {
      const record = this.current;
      this.current = undefined;
      if (record !== undefined) finished(record);
    });
  }

  /** Whether an instruction is running alone. The core's own stages have nothing to do meanwhile. */
  get busy(): boolean {
    return this.current !== undefined;
  }

  start(record: InFlight, startCycle: number, latency: number): void {
    const { instruction } = record;
    this.current = record;
    this.accessCycle = this.scheduler.now;
    record.startCycle = startCycle;
    record.endCycle = startCycle + latency - 1;
    let delay = 0;
    if (instruction.accessBytes > 0) {
      record.address = this.hart.address(instruction, instruction.source1);
      if (this.hart.memory.canStore(record.address, instruction.accessBytes)) {
        delay = this.cache.access(
          record.address,
          instruction.accessBytes,
          Access.Write,
          instruction.pc,
          this,
          0,
          record.id,
        );
      }
    }
    if (delay !== PENDING) this.end(record, delay);
  }

  filled(): void {
    if (this.current !== undefined) this.end(this.current, this.scheduler.now - this.accessCycle);
  }

  private end(record: InFlight, missDelay: number): void {
    record.missDelay = missDelay;
    record.endCycle += missDelay;
    record.writeCycle = record.endCycle + 1;
    this.finish.at(record.endCycle + this.tailCycles);
  }
}
