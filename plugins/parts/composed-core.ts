/** Presents a cycle loop and its retirement, with what a core says of itself, as the `Core` that a run drives. */
import {
  type Core,
  type CycleCause,
  describeAddress,
  type Handover,
  type Hart,
  type Instruction,
  type ScheduledCode,
  type StageLabels,
  type Table,
  type Traps,
  type UnitName,
  type WaitRecord,
} from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';
import type { Retirement } from './retirement.js';

export type CoreDescription = Pick<
  Core,
  | 'stages'
  | 'unitNames'
  | 'cycleCauses'
  | 'describeOldest'
  | 'handover'
  | 'traps'
  | 'scheduledCode'
  | 'watchCharges'
  | 'watchUtilisation'
  | 'watchWaits'
> & { tables(cycle: number): Table[] };

export function composeCore(loop: CycleLoop, retirement: Retirement, description: CoreDescription): Core {
  return new ComposedCore(loop, retirement, description);
}

class ComposedCore implements Core {
  readonly firstCycle: number;
  readonly stages: StageLabels;
  readonly unitNames: readonly UnitName[];
  readonly handover: Handover | undefined;
  readonly traps: Traps | undefined;
  readonly scheduledCode: ScheduledCode | undefined;
  readonly watchCharges: Core['watchCharges'];
  readonly watchUtilisation: Core['watchUtilisation'];
  readonly watchWaits: (() => WaitRecord) | undefined;

  constructor(
    private readonly loop: CycleLoop,
    private readonly retirement: Retirement,
    private readonly description: CoreDescription,
  ) {
    this.firstCycle = loop.firstCycle;
    this.stages = description.stages;
    this.unitNames = description.unitNames;
    this.handover = description.handover;
    this.traps = description.traps;
    this.scheduledCode = description.scheduledCode;
    this.watchCharges = description.watchCharges;
    this.watchUtilisation = description.watchUtilisation;
    this.watchWaits = description.watchWaits;
  }

  get finished(): boolean {
    return this.loop.finished;
  }

  get lastCycle(): number {
    return this.retirement.lastCycle;
  }

  start(instructionLimit: number): void {
    this.retirement.start(instructionLimit);
  }

  cycleCauses(throughCycle: number): Record<CycleCause, number> {
    return this.description.cycleCauses(throughCycle);
  }

  tables(cycle = this.loop.scheduler.horizon): Table[] {
    return this.description.tables(cycle);
  }

  describeOldest(): string {
    return this.description.describeOldest();
  }
}

/** An instruction's text and place, for messages. */
export function describeInstruction(hart: Hart, instruction: Instruction): string {
  return `"${hart.disassemble(instruction)}" at ${describeAddress(hart.program, instruction.pc)}`;
}
