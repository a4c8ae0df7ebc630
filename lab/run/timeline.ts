/** The instruction-status table: when each committed instruction passed each stage, and why it waited. */
import type { Probes } from '../../kernel/index.js';
import type { MachineEvents, Stage } from '../../plugins/contracts/core.js';
import type { Instruction } from '../../plugins/contracts/instruction.js';
import type { Hart } from '../../plugins/contracts/isa.js';
import { NEVER } from '../../plugins/contracts/time.js';
import { type Wait, WAITS } from '../../plugins/contracts/waits.js';
import type { LoadLevels } from './load-levels.js';
import { WAIT_STAGES, WaitList } from './wait-list.js';

export interface TimelineWait {
  /** The stage that it was late for. */
  readonly before: Stage;
  /** A name from `WAITS`. */
  readonly reason: string;
  /** Absent for fetch, which is late by however long the instructions before it took. */
  readonly cycles?: number;
}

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

/** Returns the list that will hold a row for each instruction as it commits. */
export function recordTimeline(
  hart: Pick<Hart, 'retired' | 'disassemble'>,
  probes: Probes<MachineEvents>,
  stages: readonly Stage[],
  levels: LoadLevels,
  warn: (message: string) => void,
  { first, last }: TimelineRange = { first: 1, last: Infinity },
): TimelineRow[] {
  const rows: TimelineRow[] = [];
  const texts = new WeakMap<Instruction, string>();
  const list = new WaitList();
  const stop = probes.on('retire', (record) => {
    if (record.trapped || hart.retired < first) return;
    if (hart.retired > last) return stop();
    if (rows.length === MAX_TIMELINE_ROWS) {
      warn(`The timeline stops after ${MAX_TIMELINE_ROWS} instructions. Use --trace for longer runs.`);
      return stop();
    }
    const { instruction } = record;
    const text = texts.get(instruction) ?? hart.disassemble(instruction);
    texts.set(instruction, text);
    const cycles = stages
      .map((stage) => [stage, record[`${stage}Cycle`]] as const)
      .filter(([, cycle]) => cycle !== NEVER);
    list.fill(record);
    const waits = Array.from({ length: list.length }, (_, at) =>
      timelineWait(list.stages[at], list.reasons[at], list.cycles[at]),
    );
    const servedBy = levels.names[levels.indexOf(record)];
    rows.push({ pc: instruction.pc >>> 0, text, ...Object.fromEntries(cycles), waits, ...(servedBy && { servedBy }) });
  });
  return rows;
}

/** `stage` is an index into `WAIT_STAGES`. */
export function timelineWait(stage: number, wait: Wait, cycles: number): TimelineWait {
  const [before, reason] = [WAIT_STAGES[stage], WAITS[wait].name];
  return before === 'fetch' ? { before, reason } : { before, reason, cycles };
}
