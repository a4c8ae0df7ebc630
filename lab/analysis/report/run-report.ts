/** What a page draws. It is plain data, and its size does not grow with the length of a run. */
import type { StageLabels } from '../../../plugins/contracts/index.js';
import type { Profile } from '../../run/profile.js';
import type { RunResult } from '../../run/simulation.js';
import type { TimelineRange } from '../../run/timeline.js';
import { type Cost, costlierFirst } from '../costs.js';
import { type Figures, figuresOf } from '../figures.js';
import type { Means } from '../means.js';
import { type Activity, ActivityRecorder } from './activity.js';
import { type Execution, Fate, type Listed, listedOf } from './execution.js';
import { PipelineRecorder, type PipelineWindow } from './pipeline-window.js';

export type Totals = Pick<
  RunResult,
  'machine' | 'program' | 'exit' | 'cycles' | 'instructions' | 'ipc' | 'cycleCauses' | 'stats' | 'measured' | 'width'
>;

export interface InstructionCost extends Omit<Cost, 'instruction' | 'causes'> {
  readonly instruction: Listed;
  readonly causes: Readonly<Record<string, number>>;
}

const COSTLIEST_KEPT = 40;
const LINES_KEPT = 100;

export interface RunReport extends Totals, Omit<Figures, 'speedUp'> {
  /** The end of what the guest wrote. */
  readonly output: string;
  readonly activity: Activity;
  readonly costs: readonly InstructionCost[];
  /** It has every function, but only the costliest lines. */
  readonly profile: Profile;
  readonly pipeline: PipelineWindow;
}

export interface Report {
  /** The runs of each program, baseline first. */
  readonly groups: readonly (readonly RunReport[])[];
  readonly means?: readonly Means[];
  readonly notes: readonly string[];
}

/** Gathers a `RunReport` from executions, wherever they come from. */
export class RunRecorder {
  readonly pipeline: PipelineRecorder;
  /** Instructions retired without a trap. */
  retired = 0;
  /** The cycle in which the latest of them retired. */
  lastCycle: number;
  private readonly activity = new ActivityRecorder();

  constructor(
    private firstCycle: number,
    labels: StageLabels,
    units: readonly string[],
    range: TimelineRange,
    private readonly registers: readonly string[],
  ) {
    this.pipeline = new PipelineRecorder(labels, units, range);
    this.lastCycle = firstCycle - 1;
  }

  /** Until the first execution: the cycles through this one are no part of what is reported. */
  startAfter(cycle: number): void {
    this.firstCycle = cycle + 1;
    this.lastCycle = cycle;
  }

  /** Takes the next instruction in program order, and numbers it. */
  retire(execution: Execution): void {
    execution.number = this.retired + 1;
    this.pipeline.add(execution);
    if (execution.fate === Fate.Trapped) return;
    this.retired++;
    const cycle = Math.max(execution.lastCycle, this.lastCycle, this.firstCycle);
    this.activity.add(cycle - this.firstCycle);
    this.lastCycle = cycle;
  }

  report(
    totals: Totals,
    output: string,
    { costs, profile }: { costs: readonly Cost[]; profile: Profile },
    pipeline: PipelineWindow,
  ): RunReport {
    const { machine, program, exit, cycles, instructions, ipc, cycleCauses, stats, measured, width } = totals;
    const { mispredictions, misses } = figuresOf(totals, totals);
    return {
      ...{ machine, program, exit, cycles, instructions, ipc, cycleCauses, stats },
      ...{ measured, width, mispredictions, misses, output, pipeline },
      profile: { ...profile, lines: profile.lines.slice(0, LINES_KEPT) },
      activity: this.activity.snapshot(cycles),
      costs: costs
        .toSorted(costlierFirst)
        .slice(0, COSTLIEST_KEPT)
        .map((cost) => ({
          ...cost,
          instruction: listedOf(cost.instruction, this.registers),
          causes: Object.fromEntries(cost.causes),
        })),
    };
  }
}
