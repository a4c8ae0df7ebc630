/**
 * Wide machines, from three sources that give structures but no cycle counts. docs/dispatch.md says which figures are ours.
 *
 * - Silva, Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super Escalares, 2000.
 * - Lutskyi, Dolholenko, Aksonenko and Storozhuk, Modelling a Restricted Dataflow Implementation in a Superscalar Processor.
 * - Wallace, Dagli and Bagherzadeh, Design and Implementation of a 100 MHz Centralized Instruction Window for a
 *   Superscalar Microprocessor, 1995.
 */
import type { MachineDescription, Preset } from './description.js';
import { LATENCIES, platform, SPECULATIVE_LOADS } from './families.js';

const unpipelined = (latency: number): { latency: number; interval: number } => ({ latency, interval: latency });

const FLOAT_UNIT = {
  serves: ['fadd', 'fmul', 'fdiv'],
  latency: LATENCIES.fadd,
  timing: { fmul: { latency: LATENCIES.fmul }, fdiv: unpipelined(LATENCIES.fdiv) },
};

const UNLIMITED_UNITS: MachineDescription['units'] = Object.fromEntries(
  Object.entries(LATENCIES).map(([kind, latency]) => [kind, { count: 'unlimited', latency }]),
);

export const wide: Preset[] = [
  {
    name: 'silva-8',
    summary: "Silva's eight-wide Tomasulo machine with a future file, perfect fetch and unlimited units",
    core: {
      use: 'stations',
      frontEnd: 2,
      issueWidth: 8,
      // The thesis's buffer is unlimited, so its groups are always full. This keeps them so when ours fills.
      dispatchRules: ['wholeGroup'],
      detector: 'dependenceCache',
      rename: 'futureFile',
      wakeup: 'withWrite',
      buses: 'unlimited',
      commitWidth: 256,
      reorderBufferEntries: 256,
      entryReuse: 'sameCycle',
      storeWrite: 'atCommit',
      labels: { allocate: 'dispatch', commit: 'retire' },
    },
    fetch: { boundary: 'none', takenBranches: 'unlimited' },
    predictor: 'oracle',
    units: UNLIMITED_UNITS,
    memoryOrder: { use: 'oracle', loadEntries: 'unlimited', storeEntries: 'unlimited', partialOverlap: 'merge' },
  },
  {
    name: 'silva-16',
    summary: "Silva's machine, sixteen wide",
    extends: 'silva-8',
    core: { issueWidth: 16 },
  },
  {
    name: 'rdf',
    summary: 'A reconstruction of the restricted-dataflow core of Lutskyi et al., with one of its four threads',
    ...platform,
    core: {
      use: 'stations',
      frontEnd: 2,
      issueWidth: 12,
      dispatchRules: ['wholeGroup'],
      allocation: 'rotating',
      issueToExecute: 3,
      wakeup: 'withWrite',
      select: 'pseudoFifo',
      ports: 'bound',
      addressStage: 'splitStores',
      stationRelease: 'dispatch',
      stationReuse: 'sameCycle',
      buses: 6,
      branchUsesBus: true,
      recovery: 'drain',
      commitWidth: 12,
      reorderBufferEntries: 192,
      writeToCommit: 2,
      storeWrite: 'atCommit',
      firstEntry: 0,
      labels: { allocate: 'rename', commit: 'retire' },
    },
    fetch: {
      width: 16,
      queueEntries: 16,
      boundary: 'row',
      rowBytes: 32,
      decoders: { use: 'row', width: 6, complex: 2, branchEndsGroup: true, queueEntries: 24 },
    },
    units: {
      integer: {
        count: 3,
        serves: ['int', 'branch', 'mul', 'div'],
        timing: { mul: { latency: LATENCIES.mul }, div: unpipelined(LATENCIES.div) },
      },
      float: { ...FLOAT_UNIT, count: 3 },
      address: { count: 4, serves: ['address', 'load'], timing: { load: { latency: LATENCIES.load } } },
      storeData: { count: 2, serves: ['store'] },
    },
    stations: {
      integer: { count: 32, serves: ['int', 'branch', 'mul', 'div'] },
      float: { count: 32, serves: FLOAT_UNIT.serves },
      memory: { count: 32, serves: ['load', 'store'] },
    },
    memoryOrder: { use: SPECULATIVE_LOADS, loadEntries: 64, storeEntries: 48 },
  },
  {
    name: 'sdsp',
    summary: "The SDSP's centralized window: 32 entries in shifting blocks, shared ports, and loads assumed to hit",
    ...platform,
    core: {
      use: 'stations',
      frontEnd: 2,
      issueWidth: 4,
      dispatchRules: [{ use: 'shiftingBlocks', blocks: 8 }],
      wakeup: 'withWrite',
      ports: {
        use: 'shared',
        table: {
          1: ['int1'],
          2: ['int2', 'mul', 'div', 'float'],
          3: ['int3', 'store'],
          '4a': ['branch'],
          '4b': ['load'],
        },
        checksBranches: true,
      },
      loadWakeup: 'assumeHit',
      // A load's result slips only when three ALUs and the multiplier want the four result ports too.
      buses: 4,
      busArbitration: { use: 'fixedPriority', order: ['int', 'mul'] },
      recovery: 'execute',
      commitWidth: 4,
      reorderBufferEntries: 32,
      storeWrite: 'atCommit',
      firstEntry: 0,
      labels: { allocate: 'dispatch' },
    },
    units: {
      int: { count: 3 },
      mul: { latency: 2, pipelined: false },
      div: { latency: LATENCIES.div, pipelined: false },
      float: FLOAT_UNIT,
      branch: {},
      load: {},
      store: {},
    },
    memoryOrder: { use: 'forward', issue: 'betweenStores', loadEntries: 32, storeEntries: 32 },
  },
];
