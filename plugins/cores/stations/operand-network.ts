/**
 * Tag matching. In hardware every station compares its tags with every broadcast; here each producer keeps a list of the
 * operands that carry its tag, which gives the same result without a search.
 */
import { type InFlight, type RegisterState, SLOTS_PER_RECORD, type ValueFile } from '../../contracts/index.js';
import type { Entry } from './entry.js';

export const END = -1;

export interface OperandListener {
  /** The operand has arrived, and can be used from `usableCycle`. */
  operandArrived(consumer: Entry, operand: number, usableCycle: number): void;
}

/** @onePerMachine */
export class OperandNetwork {
  /** A link is a slot times SLOTS_PER_RECORD plus an operand number. By link: the next waiter, and the producer's slot. */
  private readonly next: Int32Array;
  private readonly producers: Int32Array;

  constructor(
    private readonly entries: readonly Entry[],
    private readonly registers: Pick<RegisterState, 'read'>,
    private readonly values: ValueFile,
    private readonly listener: OperandListener,
  ) {
    this.next = new Int32Array(entries.length * SLOTS_PER_RECORD);
    this.producers = new Int32Array(entries.length * SLOTS_PER_RECORD);
  }

  /** Gives each operand its value, or the tag of the instruction that will produce it. */
  capture(consumer: Entry): void {
    const { source1, source2, source3 } = consumer.record.instruction;
    consumer.missing = this.read(consumer.record, 0, source1) | this.read(consumer.record, 1, source2);
    if (source3 !== 0) consumer.missing |= this.read(consumer.record, 2, source3);
  }

  broadcast(producer: Entry, usableCycle: number): void {
    for (let link = producer.firstWaiter; link !== END; link = this.next[link]) {
      const consumer = this.entries[link >> 2];
      const operand = link & 3;
      this.values.copy(producer.record.result, consumer.record.operands + operand);
      consumer.missing &= ~(1 << operand);
      this.listener.operandArrived(consumer, operand, usableCycle);
    }
    producer.firstWaiter = END;
  }

  /** Takes a squashed consumer off its lists. Squashing goes youngest first, so it is at the head of each. */
  withdraw(consumer: Entry): void {
    for (let operand = 2; consumer.missing !== 0; operand--) {
      if ((consumer.missing & (1 << operand)) === 0) continue;
      const link = consumer.record.slot * SLOTS_PER_RECORD + operand;
      this.entries[this.producers[link]].firstWaiter = this.next[link];
      consumer.missing &= ~(1 << operand);
    }
  }

  /** The next of the operands that await the same result. */
  after(link: number): number {
    return this.next[link];
  }

  /** The instruction that an operand awaits, if it does. */
  awaited(consumer: Entry, operand: number): InFlight | undefined {
    if ((consumer.missing & (1 << operand)) === 0) return undefined;
    return this.entries[this.producers[consumer.record.slot * SLOTS_PER_RECORD + operand]].record;
  }

  private read(consumer: InFlight, operand: number, register: number): number {
    const producer = this.registers.read(register, consumer.operands + operand);
    if (producer === undefined) return 0;
    const link = consumer.slot * SLOTS_PER_RECORD + operand;
    const entry = this.entries[producer.slot];
    this.next[link] = entry.firstWaiter;
    this.producers[link] = producer.slot;
    entry.firstWaiter = link;
    return 1 << operand;
  }
}
