/**
 * In-order completion (Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors, 1988). Results go
 * straight to the register file, but only in program order, so there is never anything to undo.
 *
 * A result shift register has a place for each cycle to come. An instruction starts only if the place at its latency is
 * free, and then blocks all nearer ones; so the farthest place taken is all that has to be kept. When a load misses, or
 * an instruction faults, the results behind it wait.
 */
import { definePlugin } from '../../kernel/index.js';
import {
  counts,
  type InFlight,
  NEVER,
  REGISTER_STATE,
  type ResultOrder,
  type Slot,
  type TagNames,
  WriterMap,
} from '../contracts/index.js';
import { needs, PreciseScheme, type SchemeServices } from './precise-scheme.js';

export const inOrderCompletion = definePlugin({
  kind: REGISTER_STATE,
  name: 'inOrderCompletion',
  summary: 'No buffer: an instruction starts only when it will finish after all older ones',
  needs,
  create: (_, services) => new InOrderCompletion(services),
});

class InOrderCompletion extends PreciseScheme implements ResultOrder {
  readonly order: ResultOrder = this;
  private readonly writers: WriterMap;
  /** By slot: the write cycle that an instruction has taken in the shift register. */
  private places: number[] = [];
  private farthestPlace = NEVER;
  /** All before these have started, and have written. They are brought up to date when they are needed. */
  private nextToStart = 0;
  private nextToWrite = 0;

  constructor(services: SchemeServices) {
    super(services);
    this.writers = new WriterMap(services.window);
  }

  override attach(names: TagNames): void {
    super.attach(names);
    this.writers.attach();
    this.places = counts(this.window.capacity, NEVER);
  }

  read(register: number, to: Slot): InFlight | undefined {
    return this.awaitedBy(register) ?? this.file.read(register, to);
  }

  allocate(record: InFlight): void {
    this.writers.add(record);
    this.places[record.slot] = NEVER;
  }

  mayStart({ sequence }: InFlight, writeCycle: number): boolean {
    let next = Math.max(this.nextToStart, this.window.head);
    while (next < sequence && this.hasStarted(this.window.at(next))) next++;
    this.nextToStart = next;
    return next === sequence && writeCycle > this.farthestPlace;
  }

  started({ slot }: InFlight, writeCycle: number): void {
    this.places[slot] = this.farthestPlace = writeCycle;
  }

  mayWrite({ sequence }: InFlight, cycle: number): boolean {
    const { window } = this;
    let next = Math.max(this.nextToWrite, window.head);
    while (next < sequence && this.letsNextWrite(window.at(next))) next++;
    this.nextToWrite = next;
    return next === sequence && (sequence === window.head || window.at(sequence - 1).writeCycle < cycle);
  }

  write({ instruction, result }: InFlight): void {
    this.file.set(instruction.destination, result);
  }

  squash(record: InFlight): void {
    this.writers.remove(record);
    this.places[record.slot] = NEVER;
  }

  repair(sequence: number): void {
    const { window } = this;
    this.nextToStart = Math.min(this.nextToStart, sequence);
    this.nextToWrite = Math.min(this.nextToWrite, sequence);
    this.farthestPlace = NEVER;
    for (let older = window.head; older < sequence; older++)
      this.farthestPlace = Math.max(this.farthestPlace, this.places[window.at(older).slot]);
  }

  protected override awaitedBy(register: number): InFlight | undefined {
    const producer = this.writers.writerOf(register);
    return producer?.writeCycle === NEVER ? producer : undefined;
  }

  /** An instruction that needs no unit, such as a store that only enters its buffer, takes no place. */
  private hasStarted({ slot, writeCycle }: InFlight): boolean {
    return this.places[slot] !== NEVER || writeCycle !== NEVER;
  }

  /** A wrong path may outlive its branch's write, until the branch commits. It must not reach the file meanwhile. */
  private letsNextWrite({ sequence, writeCycle, nextPc }: InFlight): boolean {
    return writeCycle !== NEVER && this.window.at(sequence + 1).instruction.pc === nextPc;
  }
}
