/** A stretch of a run as a pipeline diagram draws it: a row for each instruction fetched, wrong paths included. */
import { type StageLabels, STAGES } from '../../../plugins/contracts/stages.js';
import { NEVER } from '../../../plugins/contracts/time.js';
import type { TimelineRange, TimelineRow, TimelineWait } from '../../run/timeline.js';
import { type Execution, Fate, type Listed, NO_ADDRESS } from './execution.js';
import { type PackedWaits, unpackWaits, WaitPacker } from './packed-waits.js';

/** The most instructions that a window may be asked to hold. */
export const MAX_WINDOW_INSTRUCTIONS = 100_000;

/** The columns of a row. A hundred thousand rows are kept as numbers, which pass between threads at once. */
export enum Field {
  Instruction,
  Number,
  Fate,
  Unit,
  Address,
  LastCycle,
  Level,
  /** Where its waits start in `waits`. */
  Waits,
  /** How many instructions back the retired producer of each source is, or 0. */
  Producer1,
  Producer2,
  Producer3,
  /** The first of one for each of `STAGES`. */
  Stages,
}
const ROW_LENGTH = Field.Stages + STAGES.length;
const MOST_SOURCES = Field.Stages - Field.Producer1;

export interface PipelineWindow {
  readonly labels: StageLabels;
  readonly units: readonly string[];
  /** The levels that may serve a load. */
  readonly levels: readonly string[];
  /** What was asked for. The run may have ended sooner. */
  readonly range: TimelineRange;
  readonly instructions: readonly Listed[];
  /** The rows end to end: in program order, with each wrong path after the instruction that led to it. */
  readonly cells: ArrayLike<number>;
  readonly waits: PackedWaits;
  /** Whether there was more wrong-path work than there is room for. */
  readonly wrongPathCut: boolean;
}

export interface PipelineRow extends TimelineRow {
  readonly instruction: Listed;
  readonly number: number;
  readonly fate: Fate;
  readonly unit: string | undefined;
  readonly address: number | undefined;
  readonly firstCycle: number;
  readonly lastCycle: number;
}

export function rowCount({ cells }: PipelineWindow): number {
  return cells.length / ROW_LENGTH;
}

export function fieldOf({ cells }: PipelineWindow, row: number, field: Field): number {
  return cells[row * ROW_LENGTH + field];
}

export function firstCycleOf(window: PipelineWindow, row: number): number {
  for (let stage = 0; stage < STAGES.length; stage++) {
    const cycle = fieldOf(window, row, Field.Stages + stage);
    if (cycle !== NEVER) return cycle;
  }
  return fieldOf(window, row, Field.LastCycle);
}

export function rowAt(window: PipelineWindow, row: number): PipelineRow {
  const field = (index: number): number => fieldOf(window, row, index);
  const instruction = window.instructions[field(Field.Instruction)];
  const stages = STAGES.map((stage, index) => [stage, field(Field.Stages + index)] as const).filter(
    ([, cycle]) => cycle !== NEVER,
  );
  return {
    ...Object.fromEntries(stages),
    pc: instruction.pc,
    text: instruction.text,
    waits: unpackWaits(window.waits, field(Field.Waits), {
      number: field(Field.Number),
      lastCycle: field(Field.LastCycle),
    }),
    instruction,
    number: field(Field.Number),
    fate: field(Field.Fate),
    unit: window.units[field(Field.Unit)],
    address: field(Field.Address) === NO_ADDRESS ? undefined : field(Field.Address),
    ...(field(Field.Level) >= 0 && { servedBy: window.levels[field(Field.Level)] }),
    firstCycle: firstCycleOf(window, row),
    lastCycle: field(Field.LastCycle),
  };
}

/** The row of the instruction with this number in program order, or -1. */
export function rowOfNumber(window: PipelineWindow, number: number): number {
  // Each number before it takes a row at least.
  for (let row = Math.max(0, number - window.range.first); row < rowCount(window); row++) {
    const fate = fieldOf(window, row, Field.Fate);
    if (fieldOf(window, row, Field.Number) === number && fate !== Fate.Squashed && fate !== Fate.Trapped) return row;
  }
  return -1;
}

/** For a source that does not number wrong paths. An instruction is squashed no later than those that it follows. */
export function numberWrongPaths(window: PipelineWindow): PipelineWindow {
  const cells = Float64Array.from(window.cells);
  const isSquashed = (row: number): boolean => fieldOf(window, row, Field.Fate) === Fate.Squashed;
  const leaves = (row: number): number => fieldOf(window, row, Field.LastCycle);
  let path: number[] = [];
  for (let row = 0; row < rowCount(window); row++) {
    if (!isSquashed(row)) path = [];
    while (path.length > 1 && leaves(path[path.length - 1]) < leaves(row)) path.pop();
    if (path.length > 0) cells[row * ROW_LENGTH + Field.Number] = fieldOf(window, path[0], Field.Number) + path.length;
    path.push(row);
  }
  return { ...window, cells };
}

/** Rows that retire without being counted, or never retire, may be this many times the instructions asked for. */
const SPARE_ROWS_PER_INSTRUCTION = 3;
const LEAST_SPARE_ROWS = 1024;

export class PipelineRecorder {
  levels: readonly string[] = [];
  private cells = new Float64Array(256 * ROW_LENGTH);
  /** By row, in the order of arrival. */
  private readonly ids: number[] = [];
  private readonly waits: (readonly TimelineWait[])[] = [];
  private readonly instructions = new Map<Listed, number>();
  private latestId = 0;
  private spareRows: number;
  private wrongPathCut = false;

  constructor(
    private readonly labels: StageLabels,
    private readonly units: readonly string[],
    private readonly range: TimelineRange,
  ) {
    this.spareRows = LEAST_SPARE_ROWS + SPARE_ROWS_PER_INSTRUCTION * (range.last - range.first + 1);
  }

  wants(number: number): boolean {
    return number >= this.range.first && number <= this.range.last;
  }

  add(execution: Execution): void {
    if (!this.wants(execution.number)) return;
    if (execution.fate === Fate.Squashed || execution.fate === Fate.Trapped) {
      this.wrongPathCut ||= this.spareRows === 0;
      if (this.wrongPathCut) return;
      this.spareRows--;
    }
    const start = this.ids.length * ROW_LENGTH;
    if (start === this.cells.length) {
      const grown = new Float64Array(2 * start);
      grown.set(this.cells);
      this.cells = grown;
    }
    const { cells, instructions } = this;
    if (!instructions.has(execution.instruction)) instructions.set(execution.instruction, instructions.size);
    // A scheduled machine starts instructions out of program order, and their rows should keep to it.
    const retires = execution.fate !== Fate.Squashed && execution.fate !== Fate.InFlight;
    if (retires) this.latestId = Math.max(this.latestId, execution.id);
    this.ids.push(retires ? this.latestId : execution.id);
    cells[start + Field.Instruction] = instructions.get(execution.instruction) ?? 0;
    cells[start + Field.Number] = execution.number;
    cells[start + Field.Fate] = execution.fate;
    cells[start + Field.Unit] = execution.unit;
    cells[start + Field.Level] = retires ? execution.level : -1;
    cells[start + Field.Address] = execution.hasAddress ? execution.address >>> 0 : NO_ADDRESS;
    // Without a reorder buffer an instruction is done with its last stage, though it retires in its turn.
    let last = retires ? NEVER : execution.lastCycle;
    for (let stage = 0; stage < STAGES.length; stage++) {
      const cycle = this.labels[STAGES[stage]] === undefined ? NEVER : execution.cycles[stage];
      cells[start + Field.Stages + stage] = cycle;
      last = Math.max(last, cycle);
    }
    cells[start + Field.LastCycle] = last === NEVER ? execution.lastCycle : last;
    for (let source = 0; source < MOST_SOURCES; source++) {
      const producer = execution.producers[source] ?? 0;
      cells[start + Field.Producer1 + source] = producer === 0 ? 0 : execution.number - producer;
    }
    this.waits[start / ROW_LENGTH] = execution.waits;
  }

  /** The window so far. The rows that `addInFlight` adds are part of this one snapshot only. */
  snapshot(addInFlight?: () => void): PipelineWindow {
    const { ids, labels, units, levels, range, wrongPathCut } = this;
    const settled = ids.length;
    addInFlight?.();
    // A wrong path is discarded youngest first, and before older instructions retire.
    const order = ids.map((_, row) => row).sort((a, b) => ids[a] - ids[b]);
    // The first rows may be the end of a wrong path that began before the window.
    const first = order.findIndex((row) => this.cells[row * ROW_LENGTH + Field.Fate] !== Fate.Squashed);
    const rows = first < 0 ? [] : order.slice(first);
    const cells = new Float64Array(rows.length * ROW_LENGTH);
    const packer = new WaitPacker();
    rows.forEach((row, index) => {
      const own = this.cells.subarray(row * ROW_LENGTH, (row + 1) * ROW_LENGTH);
      own[Field.Waits] = packer.add(this.waits[row], { number: own[Field.Number], lastCycle: own[Field.LastCycle] });
      cells.set(own, index * ROW_LENGTH);
    });
    ids.length = settled;
    return {
      labels,
      units,
      levels,
      range,
      instructions: [...this.instructions.keys()],
      cells,
      waits: packer.finish(),
      wrongPathCut,
    };
  }
}
