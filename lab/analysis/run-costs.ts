/** Feeds `Costs` from a live run: the whole of it or, if it is skipped, warmed, sampled or cut to a region, the measured part. */
import type { Charges, InFlight } from '../../plugins/contracts/index.js';
import type { RunResult, Simulation } from '../run/simulation.js';
import { entryCycleOf, watchCharges } from './charges.js';
import { type Cost, type CostedExecution, type CostListener, Costs } from './costs.js';
import { Listing } from './listing.js';

/** A sample counts only if it is completed, so its executions are held back until then, but no more than this many. */
const MOST_HELD = 1 << 20;

export class RunCosts {
  private readonly costs: Costs;
  private readonly charges: Charges;
  private readonly held: CostedExecution[] = [];
  /** The instructions in the stretches that have ended. */
  private measured = 0;
  private inStretch = false;

  /** Call it before the first cycle. */
  static attach(simulation: Simulation, listener?: CostListener, listing = new Listing(simulation)): RunCosts {
    const costs = new RunCosts(simulation, listener, listing);
    simulation.probes.on('retire', (record) => costs.retired(record));
    return costs;
  }

  private constructor(
    private readonly simulation: Simulation,
    private readonly listener: CostListener | undefined,
    private readonly listing: Listing,
  ) {
    this.costs = new Costs(listener);
    this.charges = watchCharges(simulation);
  }

  /** The costs, which sum to the result's causes. The listener hears the last charges. Call it once. */
  finish({ cycleCauses }: Pick<RunResult, 'cycleCauses'>): readonly Cost[] {
    this.costs.finish(cycleCauses, this.simulation.sampler !== undefined);
    return this.costs.all;
  }

  /** The same for a run that may yet go on. */
  preview({ cycleCauses }: Pick<RunResult, 'cycleCauses'>): readonly Cost[] {
    return this.costs.preview(cycleCauses, this.simulation.sampler !== undefined);
  }

  private retired(record: InFlight): void {
    const { sampler } = this.simulation;
    if (sampler === undefined) return this.costs.add(this.executionOf(record, this.charges));
    // The sampler has heard of this instruction already, and has ended or begun a stretch with it.
    const { meter } = sampler;
    const endsStretch = meter.instructions > this.measured;
    const isMeasured = endsStretch || sampler.measuredNumber > meter.instructions;
    if (!isMeasured) return;
    if (!this.inStretch) this.listener?.skipped?.();
    this.inStretch = meter.running;
    this.held.push(this.executionOf(record, { ...this.charges, lost: [...this.charges.lost] }));
    if (sampler.takesSamples && !endsStretch && this.held.length < MOST_HELD) return;
    for (const execution of this.held.splice(0)) this.costs.add(execution);
    if (!endsStretch) return;
    this.measured = meter.instructions;
    this.costs.drain(meter.totals().cycleCauses);
  }

  private executionOf(record: InFlight, charges: Charges): CostedExecution {
    return {
      instruction: this.listing.find(record.instruction),
      charges,
      entryCycle: entryCycleOf(record),
      endCycle: record.endCycle,
      missCycles: record.missDelay,
      taken: record.taken,
      mispredicted: record.mispredicted,
      trapped: record.trapped,
    };
  }
}
