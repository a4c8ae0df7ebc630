/** The families of processor, all on one platform, so that what differs between their results is the core. */
import type { MachineDescription, Preset } from './description.js';

/** What lies beyond the first-level caches. Chips that had none of their own use it too. */
export const SECOND_LEVEL = {
  caches: { l2: { sizeBytes: 524288, ways: 8, lineBytes: 64, latencyCycles: 10, missRegisters: 16 } },
  memory: { latencyCycles: 100 },
} satisfies MachineDescription;

export const MEMORY_SYSTEM = {
  memoryOrder: 'forward',
  caches: {
    l1i: { sizeBytes: 32768, ways: 4, lineBytes: 64 },
    l1d: { sizeBytes: 32768, ways: 4, lineBytes: 64 },
    ...SECOND_LEVEL.caches,
  },
  memory: SECOND_LEVEL.memory,
} satisfies MachineDescription;

export const platform = {
  predictor: 'gshare',
  btb: 'btb',
  returnStack: 'returnStack',
  ...MEMORY_SYSTEM,
} satisfies MachineDescription;

/** Only a core with a reorder buffer can replay a load, and so let it pass a store that has no address yet. */
export const SPECULATIVE_LOADS = 'storeSets';

const FRONT_END_STAGES = 2;

/** For a core that can execute an instruction in the cycle of its issue, so that a misprediction costs it the same. */
const STAGES_BEFORE_EXECUTE = FRONT_END_STAGES + 1;

/** As many loads as the data cache has miss registers, so that every family can overlap as many misses. */
const LOADS_IN_FLIGHT = 8;

/** The pipes, buffer and fetch of the HSP report's working model. */
export const WORKING_MODEL = { issueWidth: 8, bufferEntries: 32, fetchWidth: 16, fetchCycles: FRONT_END_STAGES };

export const LATENCIES = { int: 1, branch: 1, mul: 3, div: 20, load: 2, store: 1, fadd: 3, fmul: 4, fdiv: 16 };

/** The platform's units: one of each kind, unless `counts` gives more. Only the dividers are unpipelined. */
function units(counts: Partial<typeof LATENCIES> = {}): MachineDescription['units'] {
  const kinds = Object.keys(LATENCIES) as (keyof typeof LATENCIES)[];
  return Object.fromEntries(
    kinds.map((kind) => [
      kind,
      { count: counts[kind] ?? 1, latency: LATENCIES[kind], pipelined: !kind.endsWith('div') },
    ]),
  );
}

export const families: Preset[] = [
  {
    name: 'functional',
    summary: 'The untimed reference: one instruction a cycle',
    core: 'functional',
  },
  {
    name: 'inorder',
    summary: 'Scalar in-order pipeline with forwarding; widen it with core.issueWidth',
    ...platform,
    core: { use: 'inorder', frontEnd: FRONT_END_STAGES },
    // A scalar core never uses the spare units. They let a wider one issue together without more settings.
    units: units({ int: 4, load: 2 }),
  },
  {
    name: 'scoreboard',
    summary: 'Scalar scoreboard in the manner of the CDC 6600: out of order, with no renaming or speculation',
    ...platform,
    core: { use: 'scoreboard', frontEnd: STAGES_BEFORE_EXECUTE, stepCycles: 0, storeWrite: 'buffered' },
    // A unit is held from issue to write, so it takes its latency and one more to match a pipelined unit.
    units: units({ int: 4, branch: 2, mul: 4, load: LOADS_IN_FLIGHT, store: 2, fadd: 4, fmul: 5 }),
  },
  {
    name: 'tomasulo',
    summary: "Scalar Tomasulo's algorithm: renaming by station and one common data bus, with no speculation",
    ...platform,
    core: {
      use: 'stations',
      frontEnd: FRONT_END_STAGES,
      wakeup: 'withWrite',
      speculate: false,
      storeWrite: 'buffered',
    },
    units: units(),
    // A station is held from issue through write, so it takes the latency and two more to keep a unit busy.
    stations: {
      integer: { count: 6, serves: ['int', 'branch'] },
      mul: { count: 5, serves: ['mul', 'div'] },
      load: { count: LOADS_IN_FLIGHT },
      store: { count: 4 },
      fadd: { count: 5 },
      fmul: { count: 6, serves: ['fmul', 'fdiv'] },
    },
  },
  {
    name: 'dispatch-stack',
    summary: 'A 16-entry dispatch stack that issues two a cycle, with no renaming or speculation',
    ...platform,
    core: { use: 'dispatchStack', frontEnd: STAGES_BEFORE_EXECUTE, storeWrite: 'buffered' },
    units: units({ int: 4, load: 2, fadd: 2, fmul: 2 }),
  },
  {
    name: 'hsp',
    summary: 'Eight-pipe in-order superscalar on globally scheduled code, with no renaming or predictor',
    ...MEMORY_SYSTEM,
    core: { use: 'hsp', ...WORKING_MODEL, scheduler: { mode: 'optimising' } },
    // A conditional branch is two ops, a compare and a jump, and both go to the branch units.
    units: units({ int: 8, branch: 4, mul: 2, load: 2, store: 2, fadd: 2, fmul: 2 }),
  },
  {
    name: 'ooo',
    summary: 'Four-wide speculative out-of-order core with a 64-entry reorder buffer',
    ...platform,
    core: {
      use: 'stations',
      frontEnd: FRONT_END_STAGES,
      issueWidth: 4,
      commitWidth: 4,
      reorderBufferEntries: 64,
      wakeup: 'withWrite',
      stationRelease: 'dispatch',
      buses: 4,
      recovery: 'execute',
      storeWrite: 'atCommit',
      firstEntry: 0,
      labels: { allocate: 'dispatch' },
    },
    fetch: { queueEntries: 16 },
    memoryOrder: SPECULATIVE_LOADS,
    units: units({ int: 4, branch: 2, load: 2, fadd: 2, fmul: 2 }),
  },
];
