/** Which part of a run a trace or an export holds. It loads no codec, so the command line can import it at once. */

/** The header's comment in schemas/trace.proto says which records each kind stands for. */
export const TRACE_KINDS = [
  'instructions',
  'misses',
  'events',
  'intervals',
  'tables',
  'squashes',
  'memoryOrder',
  'hits',
  'values',
] as const;

export type TraceKind = (typeof TRACE_KINDS)[number];

/** What fits in 40 bytes an instruction, and costs little time. */
export const DEFAULT_KINDS: readonly TraceKind[] = ['instructions', 'misses', 'events', 'intervals', 'tables'];

/** In instructions. Gathering the statistics takes as long as simulating a thousand. */
export const DEFAULT_INTERVAL = 100_000;

/** Both ends are included. */
export interface Range {
  readonly first: number;
  readonly last: number;
}

export interface TraceFilter {
  readonly kinds?: readonly TraceKind[];
  readonly cycles?: Range;
  /** By their numbers: from 1 as they retire, counting those that trap. */
  readonly instructions?: Range;
}

export function kindsOf({ kinds = DEFAULT_KINDS }: TraceFilter): TraceKind[] {
  // Values are a part of instructions.
  return TRACE_KINDS.filter((kind) => kinds.includes(kind) || (kind === 'instructions' && kinds.includes('values')));
}

/** Whether a filter lets through what happens in `cycle`, while instruction `oldest` is the next to retire. */
export function isSelected({ cycles, instructions }: TraceFilter, cycle: number, oldest: number): boolean {
  return contains(cycles, cycle) && contains(instructions, oldest);
}

function contains(range: Range | undefined, value: number): boolean {
  return range === undefined || (range.first <= value && value <= range.last);
}
