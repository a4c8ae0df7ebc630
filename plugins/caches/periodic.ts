/**
 * A main memory that delivers reads only at regular instants, and takes writes at once (Bulpin, "Design and
 * Simulation of a Super-Scalar CPU", 1999). It gives loads a varying latency without a cache. Any number of reads may
 * be delivered together.
 */
import { definePlugin, integer, type Scheduler, type Statistics, TagbusError } from '../../kernel/index.js';
import { Access, MAIN_MEMORY, SCHEDULER } from '../contracts/index.js';
import { MainMemory, MAX_LATENCY_CYCLES } from './main-memory.js';

class PeriodicMemory extends MainMemory {
  constructor(
    private readonly period: number,
    private readonly phase: number,
    private readonly scheduler: Scheduler,
    statistics: Statistics,
  ) {
    super(statistics);
    if (phase >= period) throw new TagbusError(`phase is ${phase}, but must be less than period, which is ${period}.`);
  }

  protected cyclesFor(kind: Access): number {
    if (kind === Access.Write) return 0;
    return this.period - ((this.scheduler.now + this.period - this.phase) % this.period);
  }
}

const cycles = { max: MAX_LATENCY_CYCLES, unit: 'cycles' };

export const periodic = definePlugin({
  kind: MAIN_MEMORY,
  name: 'periodic',
  summary: 'A main memory whose reads are ready at regular instants, and whose writes are immediate',
  parameters: {
    period: integer({ ...cycles, default: 8, min: 1, description: 'Time between deliveries' }),
    phase: integer({
      ...cycles,
      default: 0,
      min: 0,
      description: 'A read is ready in the first later cycle that equals this modulo the period',
    }),
  },
  needs: { scheduler: SCHEDULER },
  create: ({ period, phase }, { scheduler }, { statistics }) =>
    new PeriodicMemory(period, phase, scheduler, statistics),
});
