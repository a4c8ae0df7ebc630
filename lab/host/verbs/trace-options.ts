/** The options that say what a run's trace holds. */

import * as z from 'zod';
import { TagbusError } from '../../../kernel/errors.js';
import { must } from '../../run/conditions.js';
import { TRACE_KINDS, type Range, type TraceKind } from '../../trace/selection.js';
import type { TraceOptions } from '../../trace/writer.js';

export interface TraceChoices {
  /** A file to record the run in as protobuf, gzipped if its name ends in .gz. It appears when the run is finished. */
  readonly trace?: string;
  readonly traceKinds?: readonly TraceKind[];
  readonly traceCycles?: Range;
  /** Counted from 1. */
  readonly traceInstructions?: Range;
  /** The instructions between records of the totals. */
  readonly traceInterval?: number;
  /** The cycles at whose ends the machine's tables are recorded. */
  readonly traceTables?: Range;
}

const range = z
  .object({ first: z.int().min(0), last: z.int() }, must('{first, last}'))
  .refine(({ first, last }) => first <= last, must('a range whose first is not after its last'))
  .optional();

/** @internal */
export const TRACE_CHOICES = {
  trace: z.string(must('the path of a file')).optional(),
  traceKinds: z.array(z.enum(TRACE_KINDS, must(`one of ${TRACE_KINDS.join(', ')}`)), must('a list')).optional(),
  traceCycles: range,
  traceInstructions: range,
  traceInterval: z.int(must('a whole number')).min(1, must('1 or more')).optional(),
  traceTables: range,
};

/**
 * Refuses an option that would have no effect. The tables of the cycles `at` are recorded too.
 * @internal
 */
export function traceOptionsOf(choices: TraceChoices, at: readonly number[] = []): TraceOptions {
  const [kinds, interval] = [choices.traceKinds ?? undefined, choices.traceInterval ?? undefined];
  const [cycles, instructions] = [choices.traceCycles ?? undefined, choices.traceInstructions ?? undefined];
  const { traceTables } = choices;
  if (typeof choices.trace !== 'string' && (kinds ?? cycles ?? instructions ?? interval ?? traceTables))
    throw new TagbusError('The --trace-... options say what a trace holds. Add --trace FILE.');
  if (interval !== undefined && kinds?.includes('intervals') === false)
    throw new TagbusError('--trace-interval has no effect unless --trace-kinds includes intervals.');
  if (traceTables && kinds?.includes('tables') === false)
    throw new TagbusError('--trace-tables has no effect unless --trace-kinds includes tables.');
  const tables = [...at.map((cycle) => ({ first: cycle, last: cycle })), ...(traceTables ? [traceTables] : [])];
  return { kinds, cycles, instructions, interval, tables };
}
