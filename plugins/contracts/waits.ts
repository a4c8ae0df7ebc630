/** Why an instruction was held up, in the detail that a timeline shows. */
export enum Wait {
  None,
  /** The pipeline was filling, or fetch delivered too few instructions. */
  Fetch,
  InstructionMiss,
  /** A later front-end stage overrode the prediction made at fetch. */
  Redirect,
  Misprediction,
  /** An older branch was unresolved, or ended the group. */
  Branch,
  /** Read after write. */
  Operand,
  WriteAfterRead,
  WriteAfterWrite,
  /** No unit was free. */
  Unit,
  /** Its unit had already taken an instruction from this dispatch group. */
  SameUnit,
  /** Older instructions used up the issue width, or had to go first. */
  Issue,
  Station,
  ReorderBuffer,
  RenameRegister,
  /** A result bus, write port or shared stage was taken. */
  Bus,
  RegisterPort,
  /** The load or store queue was full. */
  MemoryQueue,
  /** An older load or store might overlap, or did. */
  MemoryOrder,
  DataMiss,
  /** It was fetched again after a load read too early. */
  Replay,
  Serialising,
  /** An older instruction was ahead of it in a stage or queue that keeps order. */
  Behind,
  /** It was ready to commit, and an older instruction was not. */
  Completion,
  /** Older instructions, all of them ready, took the places in the commit group. */
  CommitWidth,
  /** A static schedule left these cycles empty, or gave them to ops of its own. */
  Schedule,
}

/** The causes that every machine divides its cycles among. */
export const CYCLE_CAUSES = [
  'useful',
  'fetch',
  'branch',
  'dataDependence',
  'nameDependence',
  'unit',
  'window',
  'bus',
  'memory',
  'serialising',
] as const;

export type CycleCause = (typeof CYCLE_CAUSES)[number];

/** For each wait: its name in statistics and traces, its words in a timeline, and the cause that it is charged to. */
export const WAITS: Record<Wait, { readonly name: string; readonly text: string; readonly cause: CycleCause }> = {
  [Wait.None]: { name: 'none', text: '', cause: 'useful' },
  [Wait.Fetch]: { name: 'fetch', text: 'fetch', cause: 'fetch' },
  [Wait.InstructionMiss]: { name: 'instructionMiss', text: 'instruction miss', cause: 'fetch' },
  [Wait.Redirect]: { name: 'redirect', text: 'redirect at decode', cause: 'branch' },
  [Wait.Misprediction]: { name: 'misprediction', text: 'misprediction', cause: 'branch' },
  [Wait.Branch]: { name: 'branch', text: 'older branch', cause: 'branch' },
  [Wait.Operand]: { name: 'operand', text: 'operand (RAW)', cause: 'dataDependence' },
  [Wait.WriteAfterRead]: { name: 'writeAfterRead', text: 'older reader (WAR)', cause: 'nameDependence' },
  [Wait.WriteAfterWrite]: { name: 'writeAfterWrite', text: 'older writer (WAW)', cause: 'nameDependence' },
  [Wait.Unit]: { name: 'unit', text: 'unit busy', cause: 'unit' },
  [Wait.SameUnit]: { name: 'sameUnit', text: 'unit already used this cycle', cause: 'unit' },
  [Wait.Issue]: { name: 'issue', text: 'older instructions first', cause: 'unit' },
  [Wait.Station]: { name: 'station', text: 'no free station', cause: 'window' },
  [Wait.ReorderBuffer]: { name: 'reorderBuffer', text: 'window full', cause: 'window' },
  [Wait.RenameRegister]: { name: 'renameRegister', text: 'no rename register', cause: 'window' },
  [Wait.Bus]: { name: 'bus', text: 'bus taken', cause: 'bus' },
  [Wait.RegisterPort]: { name: 'registerPort', text: 'no register port', cause: 'bus' },
  [Wait.MemoryQueue]: { name: 'memoryQueue', text: 'load/store queue full', cause: 'memory' },
  [Wait.MemoryOrder]: { name: 'memoryOrder', text: 'memory order', cause: 'memory' },
  [Wait.DataMiss]: { name: 'dataMiss', text: 'data miss', cause: 'memory' },
  [Wait.Replay]: { name: 'replay', text: 'load replay', cause: 'memory' },
  [Wait.Serialising]: { name: 'serialising', text: 'serialising', cause: 'serialising' },
  [Wait.Behind]: { name: 'behind', text: 'behind an older instruction', cause: 'unit' },
  [Wait.Completion]: { name: 'completion', text: 'awaiting completion', cause: 'window' },
  [Wait.CommitWidth]: { name: 'commitWidth', text: 'commit width', cause: 'window' },
  [Wait.Schedule]: { name: 'schedule', text: 'static schedule', cause: 'dataDependence' },
};

export const WAIT_COUNT = Wait.Schedule + 1;

/** Sums cycles that are indexed by `Wait`; those of `Wait.None` are the useful ones. */
export function byCause(cyclesByWait: ArrayLike<number>): Record<CycleCause, number> {
  const causes = Object.fromEntries(CYCLE_CAUSES.map((cause) => [cause, 0])) as Record<CycleCause, number>;
  Array.from(cyclesByWait).forEach((cycles, wait: Wait) => (causes[WAITS[wait].cause] += cycles));
  return causes;
}

/** The cycles that are charged as one instruction retires. The object is filled again for the next. */
export interface Charges {
  /** Whether it was the first to enter the core in its cycle. */
  useful: boolean;
  /** The empty cycles before that one: pairs of a `Wait` and a count, in the first `lostCount` places. */
  readonly lost: number[];
  lostCount: number;
}
