/** Listens to a simulation's probes, and gathers the data for a page. It changes no timing. */
import { Route, type Address, type InFlight, type Instruction } from '../../../plugins/contracts/index.js';
import type { RunResult, Simulation } from '../../run/simulation.js';
import type { TimelineRange } from '../../run/timeline.js';
import { symbolFinder, type Place } from '../../trace/symbols.js';
import { Execution, Fate, placeName, type Listed } from './execution.js';
import { tailOf } from './output-tail.js';
import { RunRecorder, type RunReport, type Totals } from './run-report.js';

export class ReportCollector {
  private readonly recorder: RunRecorder;
  private readonly execution = new Execution();
  /** By address. Code that is rewritten replaces its entry. */
  private readonly listing = new Map<Address, { bits: number; listed: Listed }>();
  private readonly findSymbol: (address: Address) => Place | undefined;
  /** An instruction's number less its sequence number. Traps make the two drift apart. */
  private numberOffset = 1;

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
    this.recorder = new RunRecorder(core.firstCycle, core.stages, units, range);
    this.findSymbol = symbolFinder(hart.program);
  }

  /** `output` is for a run that did not keep the guest's in its result. */
  finish(result: RunResult, output = result.stdout + result.stderr): RunReport {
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
    return this.recorder.report(totals, output, pipeline);
  }

  private retired(record: InFlight, now: number): void {
    const fate = record.trapped ? Fate.Trapped : record.mispredicted ? Fate.Mispredicted : Fate.Retired;
    this.recorder.retire(this.read(record, fate, now));
    this.numberOffset = this.recorder.retired - record.sequence;
  }

  private unfinished(record: InFlight, fate: Fate, now: number): void {
    const number = record.sequence + this.numberOffset;
    if (!this.recorder.pipeline.wants(number)) return;
    const execution = this.read(record, fate, now);
    execution.number = number;
    execution.cutShort();
    this.recorder.pipeline.add(execution);
  }

  private read(record: InFlight, fate: Fate, now: number): Execution {
    const { execution } = this;
    const { instruction } = record;
    let entry = this.listing.get(instruction.pc);
    if (entry?.bits !== instruction.bits)
      this.listing.set(instruction.pc, (entry = { bits: instruction.bits, listed: this.list(instruction) }));
    execution.instruction = entry.listed;
    execution.fate = fate;
    execution.lastCycle = now;
    execution.copyTiming(record);
    return execution;
  }

  private list(instruction: Instruction): Listed {
    const { hart } = this.simulation;
    const { pc, source1, source2, source3, destination, accessBytes: bytes, route } = instruction;
    const place = this.findSymbol(pc);
    return {
      pc: pc >>> 0,
      text: hart.disassemble(instruction),
      place: placeName(place?.symbol, place?.symbolOffset),
      line: hart.program.lines?.get(pc),
      sources: [source1, source2, source3].filter(Boolean).map((register) => hart.registerName(register)),
      destination: destination === 0 ? undefined : hart.registerName(destination),
      access: bytes === 0 ? undefined : { bytes, reads: route !== Route.Store, writes: route !== Route.Load },
    };
  }
}
