/** Gives each record of a trace its producers and its share of the cycles, by watching retirement, so that no core need report them. */
import { type Charges, type InFlight, REGISTER_COUNT, Route } from '../../plugins/contracts/index.js';
import type { Simulation } from '../run/simulation.js';
import type { MemoryUse } from '../trace/catalogue.js';
import type { Derived } from '../trace/retired-encoder.js';
import type { Annotator } from '../trace/writer.js';
import { watchCharges } from './charges.js';
import { Producers } from './producers.js';

export class TraceAnnotator implements Annotator {
  private readonly producers = new Producers();
  private readonly charges: Charges;
  private readonly words: Int32Array;
  /** The registers as last seen, to tell which of them a system call changed. */
  private readonly seen: Int32Array;

  constructor({ hart, core, probes }: Simulation) {
    this.charges = watchCharges({ core, probes });
    this.words = hart.values.words;
    this.seen = this.words.slice(0, 2 * REGISTER_COUNT);
    // What the hart changes out of sight is not the work of any instruction in the trace.
    probes.on('fastForward', () => this.seen.set(this.words.subarray(0, this.seen.length)));
  }

  annotate(record: InFlight, number: number, use: MemoryUse, derived: Derived): void {
    const { producers } = this;
    const { source1, source2, source3, destination, accessBytes, route } = record.instruction;
    derived.charges = this.charges;
    let count = 0;
    if (source1 !== 0) derived.producers[count++] = distance(number, producers.ofRegister[source1]);
    if (source2 !== 0) derived.producers[count++] = distance(number, producers.ofRegister[source2]);
    if (source3 !== 0) derived.producers[count++] = distance(number, producers.ofRegister[source3]);
    derived.producerCount = count;
    derived.memoryProducer = 0;
    if (destination !== 0 && !record.trapped) this.wrote(destination, number);
    if (route === Route.Serial) this.findChanges(number);
    if (accessBytes === 0 || record.trapped) return;
    if (use.readsMemory) derived.memoryProducer = distance(number, producers.ofMemory(record.address, accessBytes));
    if (use.writesMemory) producers.stored(record.address, accessBytes, number);
  }

  private wrote(register: number, number: number): void {
    this.producers.ofRegister[register] = number;
    this.seen[2 * register] = this.words[2 * register];
    this.seen[2 * register + 1] = this.words[2 * register + 1];
  }

  private findChanges(number: number): void {
    for (let word = 0; word < this.seen.length; word++) {
      if (this.seen[word] !== this.words[word]) this.wrote(word >> 1, number);
    }
  }
}

function distance(number: number, producer: number): number {
  return producer === 0 ? 0 : number - producer;
}
