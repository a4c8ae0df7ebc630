/** The instruction-status table: when each committed instruction passed each stage, and why it waited. */
import { type Stage, STAGES } from '../../plugins/contracts/stages.js';
import type { Instruction } from '../../plugins/contracts/instruction.js';
import { NEVER } from '../../plugins/contracts/time.js';
import type { LoadLevels } from './load-levels.js';
import { LiveWaits, type WaitedRun } from './waits/live-waits.js';
import type { TimelineWait } from './waits/passage.js';

export type { TimelineWait };

export interface TimelineRow extends Partial<Record<Stage, number>> {
  readonly pc: number;
  readonly text: string;
  readonly waits: readonly TimelineWait[];
  /** For a load on a machine with a data cache: the cache that had its bytes, `memory`, or `forwarded` if a store did. */
  readonly servedBy?: string;
}

/** A timeline is held in memory, so it stops here. A trace has no such limit. */
export const MAX_TIMELINE_ROWS = 1_000_000;

/** Which instructions a timeline is to hold, counted from 1 as they commit. */
export interface TimelineRange {
  readonly first: number;
  readonly last: number;
}

/**
 * Returns the list that will hold a row for each instruction as it commits. `numberNow` gives the number of the one that is
 * retiring, or 0 if it is not measured.
 */
export function recordTimeline(
  run: WaitedRun,
  numberNow: () => number,
  levels: LoadLevels,
  warn: (message: string) => void,
  { first, last }: TimelineRange = { first: 1, last: Infinity },
): TimelineRow[] {
  const { hart, core, probes } = run;
  const stages = STAGES.filter((stage) => core.stages[stage] !== undefined);
  const rows: TimelineRow[] = [];
  const texts = new WeakMap<Instruction, string>();
  const live = new LiveWaits(run, { first, last });
  const stop = probes.on('retire', (record) => {
    const number = record.trapped ? 0 : numberNow();
    const waits = live.retired(record, number);
    if (live.finished) return stop();
    if (number < Math.max(first, 1) || number > last) return;
    if (rows.length === MAX_TIMELINE_ROWS) {
      warn(`The timeline stops after ${MAX_TIMELINE_ROWS} instructions. Use --trace for longer runs.`);
      live.finish();
      return stop();
    }
    const { instruction } = record;
    const text = texts.get(instruction) ?? hart.disassemble(instruction);
    texts.set(instruction, text);
    const cycles = stages
      .map((stage) => [stage, record[`${stage}Cycle`]] as const)
      .filter(([, cycle]) => cycle !== NEVER);
    const servedBy = levels.names[levels.indexOf(record)];
    rows.push({ pc: instruction.pc >>> 0, text, ...Object.fromEntries(cycles), waits, ...(servedBy && { servedBy }) });
  });
  return rows;
}
