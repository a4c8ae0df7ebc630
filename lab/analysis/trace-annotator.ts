/** Gives each record of a trace its producers and its share of the cycles, by watching retirement, so that no core need report them. */
import type { Charges, InFlight } from '../../plugins/contracts/index.js';
import type { Simulation } from '../run/simulation.js';
import { ProducerTracker } from '../run/waits/producer-tracker.js';
import type { MemoryUse } from '../trace/catalogue.js';
import type { Derived } from '../trace/retired-encoder.js';
import type { Annotator } from '../trace/writer.js';
import { watchCharges } from './charges.js';

export class TraceAnnotator implements Annotator {
  private readonly producers: ProducerTracker;
  private readonly charges: Charges;

  constructor(simulation: Simulation) {
    this.charges = watchCharges(simulation);
    this.producers = new ProducerTracker(simulation.hart, simulation.probes);
  }

  annotate(record: InFlight, number: number, use: MemoryUse, derived: Derived): void {
    const { producers } = this;
    producers.retired(record, number, use.readsMemory, use.writesMemory);
    derived.charges = this.charges;
    derived.producerCount = producers.sourceCount;
    for (let at = 0; at < producers.sourceCount; at++)
      derived.producers[at] = distance(number, producers.ofSources[at]);
    derived.memoryProducer = distance(number, producers.ofMemory);
  }
}

function distance(number: number, producer: number): number {
  return producer === 0 ? 0 : number - producer;
}
