/**
 * A program on a machine, which can be moved to any cycle. One simulation leads, and gathers the report as far as the
 * run has ever gone. Runs are deterministic, so for an earlier cycle a second one starts again and stops there.
 */
import { unzlibSync } from 'fflate';
import type { Registry } from '../../kernel/index.js';
import { ReportCollector } from '../../lab/analysis/report/collector.js';
import { OutputTail } from '../../lab/analysis/report/output-tail.js';
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import type { RunDescription } from '../../lab/run/description.js';
import { drive, type DriveOptions } from '../../lab/run/drive.js';
import { Simulation } from '../../lab/run/simulation.js';
import type { TimelineRange } from '../../lab/run/timeline.js';
import { FIRST_FLOAT_REGISTER, REGISTER_COUNT, valueCell } from '../../plugins/contracts/index.js';
import { ABI_NAMES } from '../../plugins/isa/riscv/encoding/names.js';
import type { MachineState, Progress, Register } from './protocol.js';

interface Run {
  readonly simulation: Simulation;
  readonly output: OutputTail;
  readonly warnings: Set<string>;
}

const MAX_WARNINGS = 20;
/** A search for the next retirement gives way to Stop after this many cycles, which is longer than any miss. */
const CYCLES_BETWEEN_PAUSES = 4096;

export function progressOf({ cycle, core, hart }: Simulation): Progress {
  return { elapsed: cycle - core.firstCycle + 1, instructions: hart.retired };
}

export class Session {
  private readonly leader: Run;
  private readonly collector: ReportCollector;
  private shown: Run;
  private reportedCycle: number | undefined;

  constructor(
    private readonly description: RunDescription,
    range: TimelineRange,
    private readonly registry: Registry,
  ) {
    this.leader = this.start();
    this.shown = this.start();
    this.collector = ReportCollector.attach(this.leader.simulation, range);
  }

  /** Runs ahead for the report's sake, and leaves the machine that is shown where it is. */
  lookAhead(cycles: number): void {
    this.leader.simulation.runThrough(this.leader.simulation.cycle + cycles);
  }

  async goTo(cycle: number, options: DriveOptions): Promise<void> {
    if (cycle >= this.leader.simulation.cycle) this.shown = this.leader;
    else if (cycle < this.shown.simulation.cycle) this.shown = this.start();
    await drive(this.shown.simulation, { ...options, throughCycle: cycle });
  }

  async nextRetirement(options: DriveOptions): Promise<void> {
    const before = this.shown.simulation.hart.retired;
    for (let cycles = 1; !this.shown.simulation.finished && !options.signal?.aborted; cycles++) {
      await this.goTo(this.shown.simulation.cycle + 1, options);
      if (this.shown.simulation.hart.retired > before) return;
      if (cycles % CYCLES_BETWEEN_PAUSES === 0) await new Promise((resume) => setTimeout(resume));
    }
  }

  state(): MachineState {
    const { simulation, output, warnings } = this.shown;
    return {
      ...progressOf(simulation),
      cycle: simulation.cycle,
      finished: simulation.finished,
      tables: simulation.tables(),
      registers: Array.from({ length: REGISTER_COUNT }, (_, register) => describeRegister(simulation, register)),
      output: output.text,
      warnings: [...warnings],
    };
  }

  /** Undefined if the run has gone no further since the last one. */
  freshReport(): RunReport | undefined {
    const { simulation, output } = this.leader;
    const { cycle, core, statistics, machine } = simulation;
    if (cycle === this.reportedCycle) return undefined;
    this.reportedCycle = cycle;
    // Observers complete their statistics only when they are told of the end.
    if (simulation.finished) return this.collector.finish(simulation.finish(), output.text);
    const { elapsed: cycles, instructions } = progressOf(simulation);
    const totals = {
      ...{ machine, program: this.description.name, cycles, instructions },
      exit: { reason: 'interrupted', code: 0 } as const,
      width: simulation.width,
      ipc: instructions / (cycles || 1),
      cycleCauses: core.cycleCauses(cycle),
      stats: statistics.snapshot(),
    };
    return this.collector.report(totals, output.text);
  }

  private start(): Run {
    const output = new OutputTail();
    const warnings = new Set<string>();
    const simulation = new Simulation(this.description, {
      registry: this.registry,
      keepOutput: false,
      inflate: (bytes, sizeBytes) => unzlibSync(bytes, { out: new Uint8Array(sizeBytes) }),
      host: {
        write: (_, bytes) => output.add(bytes),
        warn: (message) => void (warnings.size < MAX_WARNINGS && warnings.add(message)),
      },
    });
    return { simulation, output, warnings };
  }
}

function describeRegister({ hart }: Simulation, register: number): Register {
  const bits = register < FIRST_FLOAT_REGISTER ? hart.program.xlen : 64;
  return {
    name: hart.registerName(register),
    alias: ABI_NAMES[register],
    value: valueCell(hart.values, register, register),
    hexadecimal: `0x${BigInt.asUintN(bits, hart.values.signed[register]).toString(16)}`,
  };
}
