/**
 * The writes that a cache has sent down and the next level has not finished. No instruction waits for them, so without
 * a limit on their number they could pile up below for ever. Writes are not combined, and reads do not search them.
 */
import type { Channel, Scheduler } from '../../../kernel/index.js';
import { Access, type Address, type MemoryLevel, PENDING, Phase, type Requester } from '../../contracts/index.js';

export class WriteBuffer implements Requester {
  private occupancy = 0;
  private readonly endings: Channel;

  constructor(
    private readonly entries: number,
    private readonly nextLevel: MemoryLevel,
    scheduler: Scheduler,
    private readonly onRoom: () => void,
  ) {
    this.endings = scheduler.channel(Phase.Fill, () => this.filled());
  }

  /** The cache starts nothing that may write while this holds. What it has started is let in regardless. */
  get isFull(): boolean {
    return this.occupancy >= this.entries;
  }

  send(address: Address, bytes: number, pc: Address): void {
    const cycles = this.nextLevel.access(address, bytes, Access.Write, pc, this, 0);
    if (cycles === 0) return;
    this.occupancy++;
    if (cycles !== PENDING) this.endings.after(cycles);
  }

  filled(): void {
    if (this.occupancy-- === this.entries) this.onRoom();
  }
}
