/** Follows a live run's retirements, to say where each instruction's operands came from. A system call writes the registers that it sets. */
import type { Probes } from '../../../kernel/index.js';
import {
  counts,
  type Hart,
  type InFlight,
  type MachineEvents,
  REGISTER_COUNT,
  Route,
} from '../../../plugins/contracts/index.js';
import { Producers } from './producers.js';

export class ProducerTracker {
  /** For the latest instruction: the number of the producer of each source that is not x0, and of the bytes that it loaded. 0 is none. */
  readonly ofSources = counts(3, 0);
  sourceCount = 0;
  ofMemory = 0;

  private readonly producers = new Producers();
  private readonly words: Int32Array;
  /** The registers as last seen, and how often the hart had set each, to tell which of them a system call wrote. */
  private readonly seen: Int32Array;
  private readonly setsSeen = new Uint32Array(REGISTER_COUNT);

  constructor(
    private readonly hart: Pick<Hart, 'values' | 'registerSets'>,
    probes: Probes<MachineEvents>,
  ) {
    this.words = hart.values.words;
    this.seen = new Int32Array(2 * REGISTER_COUNT);
    this.catchUp();
    // What the hart changes out of sight is not the work of any instruction that retires.
    probes.on('fastForward', () => this.catchUp());
  }

  lastWriterOf(register: number): number {
    return this.producers.ofRegister[register];
  }

  retired(record: InFlight, number: number, readsMemory: boolean, writesMemory: boolean): void {
    const { producers, ofSources } = this;
    const { source1, source2, source3, destination, accessBytes, route } = record.instruction;
    let count = 0;
    if (source1 !== 0) ofSources[count++] = producers.ofRegister[source1];
    if (source2 !== 0) ofSources[count++] = producers.ofRegister[source2];
    if (source3 !== 0) ofSources[count++] = producers.ofRegister[source3];
    this.sourceCount = count;
    this.ofMemory = 0;
    if (destination !== 0 && !record.trapped) this.wrote(destination, number);
    if (route === Route.Serial) this.findChanges(number);
    if (accessBytes === 0 || record.trapped) return;
    if (readsMemory) this.ofMemory = producers.ofMemory(record.address, accessBytes);
    if (writesMemory) producers.stored(record.address, accessBytes, number);
  }

  private wrote(register: number, number: number): void {
    this.producers.ofRegister[register] = number;
    this.seen[2 * register] = this.words[2 * register];
    this.seen[2 * register + 1] = this.words[2 * register + 1];
  }

  private findChanges(number: number): void {
    const { seen, words, setsSeen } = this;
    const { registerSets = setsSeen } = this.hart;
    for (let register = 1; register < REGISTER_COUNT; register++) {
      const changed = seen[2 * register] !== words[2 * register] || seen[2 * register + 1] !== words[2 * register + 1];
      if (changed || registerSets[register] !== setsSeen[register]) this.wrote(register, number);
    }
    setsSeen.set(registerSets);
  }

  /** @cold */
  private catchUp(): void {
    this.seen.set(this.words.subarray(0, this.seen.length));
    this.setsSeen.set(this.hart.registerSets ?? []);
  }
}
