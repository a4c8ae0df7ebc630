/** Says what held an instruction in the RS/6000's queues, for timelines and traces. Nothing here changes the timing. */
import { Before, type Hold, type InFlight, NEVER, OperationClass, Route, Wait } from '../../../contracts/index.js';
import type { CoreParts, RefusalExplainer, Ring } from '../../../parts/index.js';
import { type IntegerOperands, isFloat } from '../integer-operands.js';

/** The floating-point unit's queues. */
interface FloatQueues {
  readonly decodeQueue: Ring<{ readonly record: InFlight }>;
  readonly storeQueue: Ring<{ readonly record: InFlight }>;
}

export class Rs6000Explainer implements RefusalExplainer {
  /** The `id`s of the last instructions to leave the buffers, and to pass floating-point decode. */
  private lastRemapped = NEVER;
  private lastDecoded = NEVER;
  /** The last arithmetic instruction to be decoded or store to be done, either of which may hold a store back. */
  private aheadOfStores = NEVER;
  private readonly buffers: number;
  private readonly decodeBuffers: number;
  private readonly storeQueue: number;
  private readonly freeList: number;

  constructor(
    private readonly parts: Pick<CoreParts, 'units' | 'waits'>,
    private readonly integers: IntegerOperands,
    private readonly buffered: Ring<InFlight>,
  ) {
    const { waits } = parts;
    this.buffers = waits.subject('instruction buffers');
    this.decodeBuffers = waits.subject('decode buffers');
    this.storeQueue = waits.subject('pending store queue');
    this.freeList = waits.subject('free list');
  }

  explainRefusal(_record: InFlight, hold: Hold): void {
    if (hold.wait !== Wait.Station) return;
    hold.subject = this.buffers;
    hold.name(this.buffered.oldest);
  }

  /** The oldest in the buffers cannot pass the execute and remap stage. */
  refusedToRemap(record: InFlight, wait: Wait, { decodeQueue, storeQueue }: FloatQueues, cycle: number): void {
    const { units, waits } = this.parts;
    const { destination, source1, operationClass } = record.instruction;
    const hold = waits.hold(record, Before.Start, wait, cycle);
    if (wait === Wait.Operand) {
      if (this.integers.readyCycle(record, 0) > cycle) hold.addOperand(record, 0);
      if (this.integers.readyCycle(record, 1) > cycle) hold.addOperand(record, 1);
    } else if (wait === Wait.Unit) {
      waits.nameUnits(hold, units.placements[isFloat(destination) ? OperationClass.FloatLoad : operationClass], cycle);
    } else if (wait === Wait.Issue) {
      hold.nameById(this.lastRemapped);
    } else if (wait === Wait.Station) {
      const ofStores = !isFloat(source1) && storeQueue.isFull;
      hold.subject = ofStores ? this.storeQueue : this.decodeBuffers;
      hold.name((ofStores ? storeQueue : decodeQueue).oldest?.record);
    } else if (wait === Wait.RenameRegister) {
      // A displaced register returns once the arithmetic and stores before its load are done with it.
      hold.subject = this.freeList;
      hold.name((decodeQueue.oldest ?? storeQueue.oldest)?.record);
    }
  }

  remapped(record: InFlight, earliest: number, cycle: number): void {
    this.parts.waits.leftQueue(record, Before.Start, earliest, cycle, this.lastRemapped, this.buffers);
    this.lastRemapped = record.id;
  }

  /** Arithmetic cannot pass decode. `late` has a bit for each operand that it lacks, and `reader` is a store that has yet to read its target. */
  refusedToDecode(record: InFlight, wait: Wait, late: number, reader: InFlight | undefined, cycle: number): void {
    const { units, waits } = this.parts;
    const hold = waits.hold(record, Before.Start, wait, cycle);
    if (wait === Wait.WriteAfterRead) hold.name(reader);
    else if (wait === Wait.Unit) waits.nameUnits(hold, units.placements[record.instruction.operationClass], cycle);
    for (let operand = 0; operand < 3; operand++) if ((late & (1 << operand)) !== 0) hold.addOperand(record, operand);
  }

  /** A store's wait for decode is a part of its wait for its data, which `storeRead` explains. */
  decoded(record: InFlight, earliest: number, cycle: number): void {
    if (record.route !== Route.Store) {
      this.parts.waits.leftQueue(record, Before.Start, earliest, cycle, this.lastDecoded, this.decodeBuffers);
      this.aheadOfStores = record.id;
    }
    this.lastDecoded = record.id;
  }

  /** A store reads its data, which it could have done from `earliest` had the register been ready before `readyCycle`. */
  storeRead(store: InFlight, earliest: number, readyCycle: number, cycle: number): void {
    const list = this.parts.waits.of(store);
    const ready = Math.min(Math.max(readyCycle, earliest), cycle);
    list.waited(Before.Memory, Wait.Operand, earliest, ready).addOperand(store, 1);
    list.waited(Before.Memory, Wait.Behind, ready, cycle, this.storeQueue).nameById(this.aheadOfStores);
  }

  stored(store: InFlight, cycle: number): void {
    this.parts.waits.release(store, cycle);
    this.aheadOfStores = store.id;
  }
}
