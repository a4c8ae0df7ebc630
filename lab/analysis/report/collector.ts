/** Listens to a simulation's probes, and gathers the data for a page. It changes no timing. */
import { type InFlight, REGISTER_COUNT, Route } from '../../../plugins/contracts/index.js';
import type { LoadLevels } from '../../run/load-levels.js';
import type { RunResult, Simulation } from '../../run/simulation.js';
import type { TimelineRange } from '../../run/timeline.js';
import { LiveWaits } from '../../run/waits/live-waits.js';
import type { TraceInstruction } from '../../trace/items.js';
import { RunProfile } from '../profile/run-profile.js';
import { Execution, Fate, type Listed, listedOf } from './execution.js';
import { tailOf } from './output-tail.js';
import { RunRecorder, type RunReport, type Totals } from './run-report.js';

export class ReportCollector {
  private readonly recorder: RunRecorder;
  private readonly execution = new Execution();
  private readonly levels: LoadLevels;
  private readonly listed = new WeakMap<TraceInstruction, Listed>();
  private readonly registers: readonly string[];
  private readonly waits: LiveWaits;
  private readonly profile: RunProfile;
  /** An instruction's number less its sequence number. Traps make the two drift apart. */
  private numberOffset = 1;
  /** Whether the instructions that now retire are timed but not measured. */
  private warmingUp: boolean;

  /** Call it before the first cycle. `range` is the instructions that the pipeline diagram is to hold. */
  static attach(simulation: Simulation, range: TimelineRange): ReportCollector {
    const collector = new ReportCollector(simulation, range);
    const { probes, scheduler } = simulation;
    probes.on('retire', (record) => collector.retired(record, simulation.core.lastCycle));
    probes.on('squash', (record) => collector.unfinished(record, Fate.Squashed, scheduler.now));
    return collector;
  }

  private constructor(
    private readonly simulation: Simulation,
    range: TimelineRange,
  ) {
    const { core, hart } = simulation;
    const units = core.unitNames.map(({ name }) => name);
    this.registers = Array.from({ length: REGISTER_COUNT }, (_, register) => hart.registerName(register));
    this.recorder = new RunRecorder(core.firstCycle, core.stages, units, range, this.registers);
    this.levels = simulation.watchLoadLevels();
    this.recorder.pipeline.levels = this.levels.names;
    this.waits = new LiveWaits(simulation, range);
    this.warmingUp = (simulation.description.conditions.warmup ?? 0) > 0;
    this.profile = new RunProfile(simulation);
  }

  /** `output` is for a run that did not keep the guest's in its result. */
  finish(result: RunResult, output = result.stdout + result.stderr): RunReport {
    this.profile.stop();
    return this.report(result, tailOf(output));
  }

  /** The report of a run that may yet go on, with the instructions that are still in flight. */
  report(totals: Totals, output: string): RunReport {
    const { window, core, cycle } = this.simulation;
    const pipeline = this.recorder.pipeline.snapshot(() => {
      // Ops have no place in program order until they retire.
      if (core.finished || window.holdsOps) return;
      for (let sequence = window.head; sequence < window.tail; sequence++) {
        const record = window.at(sequence);
        if (record.route !== Route.End) this.unfinished(record, Fate.InFlight, cycle);
      }
    });
    return this.recorder.report(totals, output, this.profile.preview(totals), pipeline);
  }

  private retired(record: InFlight, now: number): void {
    if (this.warmingUp) return this.passOver(record, now);
    const fate = record.trapped ? Fate.Trapped : record.mispredicted ? Fate.Mispredicted : Fate.Retired;
    const number = this.recorder.retired + 1;
    const execution = this.read(record, fate, now);
    execution.waits = this.waits.retired(record, record.trapped ? 0 : number);
    if (this.recorder.pipeline.wants(number)) execution.producers = this.waits.producers;
    this.recorder.retire(execution);
    this.numberOffset = this.recorder.retired - record.sequence;
  }

  /** The sampler has heard of the instruction already, and starts its meter if that was the last of the warm-up. */
  private passOver(record: InFlight, now: number): void {
    this.waits.retired(record, 0);
    this.warmingUp = this.simulation.sampler?.meter.running !== true;
    this.recorder.startAfter(now);
    this.numberOffset = -record.sequence;
  }

  private unfinished(record: InFlight, fate: Fate, now: number): void {
    const number = record.sequence + this.numberOffset;
    if (this.warmingUp || !this.recorder.pipeline.wants(number)) return;
    const execution = this.read(record, fate, now);
    execution.number = number;
    execution.waits = this.waits.soFar(record, now + 1);
    execution.producers = this.waits.retiredWriters(record);
    execution.cutShort();
    this.recorder.pipeline.add(execution);
  }

  private read(record: InFlight, fate: Fate, now: number): Execution {
    const { execution } = this;
    const instruction = this.profile.listing.find(record.instruction);
    let listed = this.listed.get(instruction);
    if (listed === undefined) this.listed.set(instruction, (listed = listedOf(instruction, this.registers)));
    execution.instruction = listed;
    execution.fate = fate;
    execution.lastCycle = now;
    execution.level = this.levels.indexOf(record);
    execution.copyTiming(record);
    return execution;
  }
}
