/** An op has no record until it issues, so what holds it up is gathered here, and given to the next carrier. */
import {
  Before,
  type Hold,
  type InFlight,
  type MemoryOrder,
  NEVER,
  type Op,
  OpKind,
  Route,
  Wait,
} from '../../contracts/index.js';
import type { HoldList, WaitLog } from '../../parts/index.js';
import type { Admission } from './admission.js';

export class OpWaits {
  pending: HoldList;
  /** The `id` of the last carrier to issue, and the cycle. */
  lastCarrier = NEVER;
  lastCycle = NEVER;
  private readonly loadQueue: number;
  private readonly storeQueue: number;

  constructor(
    readonly log: WaitLog,
    private readonly memory: MemoryOrder,
    private readonly admission: Pick<Admission, 'presented'>,
  ) {
    this.pending = log.newList();
    this.loadQueue = log.subject('load queue');
    this.storeQueue = log.subject('store queue');
  }

  /** The op that is next cannot issue in this cycle. */
  refused(op: Op, wait: Wait, cycle: number): Hold {
    const { presented } = this.admission;
    if (wait === Wait.MemoryOrder && presented !== undefined)
      return this.log.holdAccess(this.pending, presented, Before.Allocate, cycle);
    const hold = this.pending.hold(Before.Allocate, wait, cycle);
    if (wait === Wait.MemoryQueue) {
      const isLoad = op.kind === OpKind.Load;
      hold.subject = isLoad ? this.loadQueue : this.storeQueue;
      hold.name(this.memory.oldestInQueue?.(isLoad ? Route.Load : Route.Store));
    }
    return hold;
  }

  issued(carrier: InFlight, cycle: number): void {
    this.pending.release(cycle);
    this.pending = this.log.give(carrier, this.pending);
    this.lastCarrier = carrier.id;
    this.lastCycle = cycle;
  }

  /** An instruction that runs alone could have started in `from`. The ops before it had finished by `settledCycle`. */
  ranAlone(record: InFlight, from: number, settledCycle: number, cycle: number): void {
    const list = this.log.of(record);
    const settled = Math.min(Math.max(from, settledCycle), cycle);
    list.waited(Before.Start, Wait.Serialising, from, settled);
    list.waited(Before.Start, Wait.Serialising, settled, cycle, this.log.storeBuffer);
    this.pending.clear(NEVER);
  }
}
