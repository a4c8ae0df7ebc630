import {
  counts,
  FIRST_FLOAT_REGISTER,
  type InFlight,
  type InstructionWindow,
  type Slot,
  someday,
  WriterMap,
} from '../../contracts/index.js';

const NO_PRODUCER = -1;

export function isFloat(register: number): boolean {
  return register >= FIRST_FLOAT_REGISTER;
}

/**
 * The integer interlocks of a machine whose units run apart. Several units write integer registers, each at its own pace,
 * so an instruction's producers are noted as it is dispatched and it later waits for exactly those.
 */
export class IntegerOperands {
  private readonly writers: WriterMap;
  /** By slot: the sequence numbers of the producers of its first two sources, and when its own result can be used. */
  private readonly producers: readonly [number[], number[]];
  private readonly resultReady: number[];

  constructor(private readonly window: InstructionWindow) {
    this.writers = new WriterMap(window);
    this.writers.attach();
    this.producers = [counts(window.capacity, NO_PRODUCER), counts(window.capacity, NO_PRODUCER)];
    this.resultReady = counts(window.capacity, 0);
  }

  /** Notes the producers of an instruction that is about to be dispatched. */
  lookUp({ instruction, slot }: InFlight): void {
    this.producers[0][slot] = this.youngestWriter(instruction.source1);
    this.producers[1][slot] = this.youngestWriter(instruction.source2);
  }

  add(record: InFlight, cycle: number): void {
    this.writers.add(record);
    this.resultReady[record.slot] = someday(cycle);
  }

  /** Reverses `add`, youngest first. */
  remove(record: InFlight): void {
    this.writers.remove(record);
  }

  setReady(producer: InFlight, cycle: number): void {
    this.resultReady[producer.slot] = cycle;
  }

  producerOf(consumer: InFlight, operand: 0 | 1): InFlight | undefined {
    const sequence = this.producers[operand][consumer.slot];
    return sequence >= this.window.head ? this.window.at(sequence) : undefined;
  }

  /** The first cycle in which an operand can be used; 0 for one that is no integer. */
  readyCycle(consumer: InFlight, operand: 0 | 1): number {
    const producer = this.producerOf(consumer, operand);
    return producer === undefined ? 0 : this.resultReady[producer.slot];
  }

  bothReadyCycle(consumer: InFlight): number {
    return Math.max(this.readyCycle(consumer, 0), this.readyCycle(consumer, 1));
  }

  sourceOf(consumer: InFlight, operand: 0 | 1): Slot {
    const { source1, source2 } = consumer.instruction;
    return this.producerOf(consumer, operand)?.result ?? (operand === 0 ? source1 : source2);
  }

  private youngestWriter(register: number): number {
    return isFloat(register) ? NO_PRODUCER : (this.writers.writerOf(register)?.sequence ?? NO_PRODUCER);
  }
}
