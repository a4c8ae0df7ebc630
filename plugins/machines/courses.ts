/**
 * The machines of other university courses. Each counts cycles in its own way, and differs from the textbook's only in
 * named options. Memory always hits. Units for the classes that a course never uses are our choice.
 */
import type { MachineDescription, Preset } from './description.js';
import { IDEAL_FETCH, ORDERED_BY_ADDRESS, UNLIMITED_QUEUES } from './textbook.js';

/** For the classes that a course leaves out. Its own entries go over these. */
const OTHER_UNITS = {
  int: {},
  branch: {},
  mul: { latency: 4 },
  div: { latency: 12, pipelined: false },
  load: { latency: 2 },
  store: {},
  fadd: { latency: 3 },
  fmul: { latency: 5 },
  fdiv: { latency: 12, pipelined: false },
} satisfies MachineDescription['units'];

const FORWARDING = { memoryOrder: { use: 'forward', ...UNLIMITED_QUEUES } };
const NOT_TAKEN = { predictor: 'static' };

/** Doménech, Duato, López et al., Dynamic and speculative instruction scheduling, Universitat Politècnica de València. */
const upv: Preset[] = [
  {
    name: 'upv-tomasulo',
    summary: 'IF, ID, I, execute, WB with no reorder buffer (UPV)',
    core: {
      use: 'stations',
      frontEnd: 2,
      stationReuse: 'sameCycle',
      branchUsesBus: true,
      labels: { fetch: 'IF', decode: 'ID', allocate: 'I', start: 'EX', end: 'EX', write: 'WB' },
    },
    ...IDEAL_FETCH,
    ...ORDERED_BY_ADDRESS,
    units: { ...OTHER_UNITS, fdiv: { latency: 5, pipelined: false } },
  },
  {
    name: 'upv-rob',
    summary: 'IF, I, execute, WB, C; stores write after commit, and branches recover at commit (UPV)',
    core: {
      use: 'stations',
      frontEnd: 1,
      addressStage: 'separate',
      stationReuse: 'sameCycle',
      branchUsesBus: true,
      skipNops: true,
      commitWidth: 1,
      reorderBufferEntries: 16,
      storeWrite: 'afterCommit',
      firstEntry: 0,
      labels: { fetch: 'IF', allocate: 'I', start: 'EX', end: 'EX', memory: 'M', write: 'WB', commit: 'C' },
    },
    fetch: { decodeStage: 0 },
    predictor: { use: 'static', direction: 'always' },
    ...ORDERED_BY_ADDRESS,
    units: {
      address: {},
      memory: { latency: 3, pipelined: false, serves: ['load', 'store'] },
      integer: { serves: ['int', 'branch'] },
      fadd: { latency: 2 },
      fmul: { latency: 3, serves: ['fmul', 'mul'] },
      fdiv: { latency: 7, serves: ['fdiv', 'div'] },
    },
    stations: {
      e: { count: 2, serves: ['int', 'branch'] },
      a: { count: 2, serves: ['fadd'] },
      m: { count: 2, serves: ['fmul', 'fdiv', 'mul', 'div'] },
      l: { count: 3, serves: ['load'] },
      s: { count: 3, serves: ['store'] },
    },
  },
];

/** Mutlu, Out-of-Order Execution, DataFlow and Load/Store Handling, ETH Zürich, 2020. */
const MUTLU_UNITS = { ...OTHER_UNITS, int: { latency: 4 }, mul: { latency: 6 } };
const MUTLU_LABELS = { fetch: 'F', decode: 'D', allocate: 'D', start: 'E', end: 'E', write: 'W' };

const mutlu: Preset[] = [
  {
    name: 'mutlu-in-order',
    summary: 'F, D, a 4-cycle adder and a 6-cycle multiplier, W, in order (Mutlu)',
    core: { use: 'inorder', writeBeforeRead: false, labels: MUTLU_LABELS },
    ...IDEAL_FETCH,
    ...FORWARDING,
    units: MUTLU_UNITS,
  },
  {
    name: 'mutlu-tomasulo',
    summary: 'The same out of order, with four stations and a bus for each unit (Mutlu)',
    core: { use: 'stations', frontEnd: 1, wakeup: 'withWrite', buses: 'perPool', labels: MUTLU_LABELS },
    ...IDEAL_FETCH,
    ...FORWARDING,
    units: MUTLU_UNITS,
    stations: {
      add: { count: 4, serves: ['int', 'branch'] },
      mul: { count: 4, serves: ['mul', 'div'] },
      memory: { count: 4, serves: ['load', 'store'] },
      float: { count: 4, serves: ['fadd', 'fmul', 'fdiv'] },
    },
  },
];

/** Kröning, Out of Order Execution (Tomasulo), 1997. */
const kroening: Preset = {
  name: 'kroening',
  summary: 'Tomasulo with a round-robin bus and a forwarding memory queue, counting from cycle 0 (Kröning)',
  core: { use: 'stations', firstCycle: 0, speculate: false, busArbitration: 'roundRobin' },
  ...IDEAL_FETCH,
  ...FORWARDING,
  units: { ...OTHER_UNITS, fadd: { latency: 4 }, fmove: {} },
  stations: {
    rs: { count: 8, serves: ['int', 'branch', 'mul', 'div', 'fadd', 'fmul', 'fdiv'] },
    memory: { count: 4, serves: ['load', 'store'] },
  },
};

/** Akram, Hardware Speculation: The Key to High Performance in Modern Processors, Australian National University. */
const AKRAM_LABELS = {
  fetch: 'FE',
  decode: 'DE',
  allocate: 'DI',
  read: 'IS',
  start: 'EX',
  end: 'EX',
  write: 'WB',
  commit: 'RT',
};
const AKRAM_QUEUE = {
  use: 'stations',
  issueToExecute: 2,
  wakeup: 'withWrite',
  stationRelease: 'dispatch',
  labels: AKRAM_LABELS,
};

const akram: Preset[] = [
  {
    name: 'akram-in-order',
    summary: 'FE, DE, RR, execute, WB; a miss blocks only its consumers (Akram)',
    core: { use: 'inorder', frontEnd: 2, waw: 'busy', labels: { ...AKRAM_LABELS, allocate: 'RR' } },
    ...NOT_TAKEN,
    ...FORWARDING,
    units: OTHER_UNITS,
  },
  {
    name: 'akram-issue-queue',
    summary: 'An issue queue with no renaming and no reorder buffer (Akram)',
    core: { ...AKRAM_QUEUE, frontEnd: 3, rename: 'none', speculate: false },
    ...NOT_TAKEN,
    ...FORWARDING,
    units: OTHER_UNITS,
    stations: { queue: { count: 3, serves: Object.keys(OTHER_UNITS) } },
  },
  {
    name: 'akram-rob',
    summary: 'An issue queue and a 32-entry reorder buffer that recovers at its head (Akram)',
    core: {
      ...AKRAM_QUEUE,
      frontEnd: 4,
      branchUsesBus: true,
      commitWidth: 1,
      reorderBufferEntries: 32,
      storeWrite: 'atCommit',
      firstEntry: 0,
    },
    ...NOT_TAKEN,
    ...FORWARDING,
    units: OTHER_UNITS,
  },
];

/** Cornell University's ECE 4750, as worked in Yao's answers to problem set 4, 2015. */
const CORNELL_UNITS = { ...OTHER_UNITS, div: { latency: 4, pipelined: false } };
const CORNELL_DUAL_UNITS = { int: { count: 2, serves: ['int', 'branch'] } };
const CORNELL_LABELS = { fetch: 'F', decode: 'D', start: 'X', end: 'X', write: 'W', commit: 'C' };

const cornell: Preset[] = [
  {
    name: 'cornell-i3l',
    summary: 'In-order issue, write and commit, every pipe padded to four cycles (Cornell I3L)',
    core: {
      use: 'inorder',
      firstCycle: 0,
      frontEnd: 2,
      executeStages: 4,
      labels: { ...CORNELL_LABELS, allocate: 'I' },
    },
    ...IDEAL_FETCH,
    ...FORWARDING,
    units: CORNELL_UNITS,
  },
  {
    name: 'cornell-io2l',
    summary: 'Out-of-order issue that reserves its write port, and late commit (Cornell IO2L)',
    core: {
      use: 'stations',
      firstCycle: 0,
      frontEnd: 1,
      rename: 'physicalFile',
      issueToExecute: 2,
      wakeup: 'withWrite',
      executeWidth: 1,
      stationRelease: 'dispatch',
      busArbitration: 'reserveAtSelect',
      branchUsesBus: true,
      storeUsesBus: true,
      commitWidth: 1,
      storeWrite: 'atCommit',
      firstEntry: 0,
      labels: { ...CORNELL_LABELS, allocate: 'D', read: 'I' },
    },
    ...IDEAL_FETCH,
    memoryOrder: { use: 'oracle', ...UNLIMITED_QUEUES },
    units: CORNELL_UNITS,
  },
  {
    name: 'cornell-dual-in-order',
    summary: 'Two-wide in order, issuing only within a fetch pair (Cornell)',
    extends: 'cornell-i3l',
    core: { issueWidth: 2, grouping: 'lockstep', executeStages: 1, writePorts: 2, commitWidth: 2 },
    fetch: { boundary: 'row' },
    units: CORNELL_DUAL_UNITS,
  },
  {
    name: 'cornell-dual-out-of-order',
    summary: 'Two-wide IO2L (Cornell)',
    extends: 'cornell-io2l',
    core: { issueWidth: 2, executeWidth: 2, buses: 2, commitWidth: 2 },
    fetch: { boundary: 'row' },
    units: CORNELL_DUAL_UNITS,
  },
];

/** Machines from theses and student projects. */
const theses: Preset[] = [
  {
    name: 'bulpin',
    summary: 'One-wide out of order, resolving branches at commit (Bulpin, 1999)',
    core: {
      use: 'stations',
      frontEnd: 1,
      skipNops: true,
      rename: { use: 'physicalFile', spareIntegerRegisters: 64 },
      wakeup: 'withWrite',
      select: 'slotIndex',
      stationRelease: 'dispatch',
      buses: 'unlimited',
      commitWidth: 1,
      writeToCommit: 0,
      storeWrite: 'atCommit',
      firstEntry: 0,
      labels: { allocate: 'decode', commit: 'retire' },
    },
    fetch: { decodeStage: 0 },
    predictor: { use: 'bimodal', indexBits: 10 },
    ...FORWARDING,
    units: { ...OTHER_UNITS, int: { count: 2 }, branch: { count: 'unlimited' }, load: { pipelined: false } },
    memory: { use: 'periodic', period: 8, phase: 1 },
  },
  {
    name: 'bulpin-scalar',
    summary: 'The five-stage baseline of that study (Bulpin, 1999)',
    extends: 'five-stage',
    core: { waw: 'none', labels: { memory: 'MA' } },
  },
  {
    name: 'spsim',
    summary: 'Two-wide teaching model after the MIPS R10000, with no bypass (Shah et al., 2018)',
    core: {
      use: 'stations',
      frontEnd: 1,
      issueWidth: 2,
      rename: 'physicalFile',
      issueToExecute: 2,
      select: { use: 'byClass', order: ['branch', 'mul', 'div'] },
      addressStage: 'separate',
      stationRelease: 'dispatch',
      buses: 'unlimited',
      resolveAt: 'start',
      recovery: 'execute',
      branchSettleCycles: 2,
      commitWidth: 64,
      writeToCommit: 0,
      labels: { fetch: 'IF', allocate: 'DE', read: 'RF', start: 'EX', end: 'EX', memory: 'MEM', write: 'WB' },
    },
    fetch: { queueEntries: 4, predictorStage: 1, trainAt: 'resolve' },
    predictor: { use: 'bimodal', indexBits: 5, start: 0 },
    ...ORDERED_BY_ADDRESS,
    units: {
      alu1: { serves: ['int', 'branch'] },
      alu2: { pipelined: false, serves: ['int', 'mul', 'div'], timing: { mul: { latency: 6 }, div: { latency: 35 } } },
      // The address adder, and the register read between it and memory.
      address: { latency: 2 },
      memory: { serves: ['load', 'store'] },
      fadd: OTHER_UNITS.fadd,
      fmul: OTHER_UNITS.fmul,
      fdiv: OTHER_UNITS.fdiv,
    },
    stations: {
      integer: { count: 16, serves: ['int', 'branch', 'mul', 'div'] },
      addresses: { count: 16, serves: ['load', 'store'] },
    },
  },
  {
    name: 'cv32e40x',
    summary: "OpenHW's four-stage core: jumps resolve in ID and branches in EX (as in Ray, 2022)",
    core: {
      use: 'inorder',
      jumpResolve: 'ID',
      freezeOnMiss: true,
      labels: { fetch: 'IF', decode: 'ID', allocate: 'ID', start: 'EX', end: 'EX', write: 'WB' },
    },
    ...NOT_TAKEN,
    ...FORWARDING,
    units: {
      // Long operations hold EX. The chip divides in 3 to 35 cycles by the divisor's size; we take the middle.
      ex: {
        pipelined: false,
        serves: Object.keys(OTHER_UNITS),
        timing: {
          load: { latency: 2, interval: 1 },
          mulLong: { latency: 4 },
          div: { latency: 19 },
          fadd: { latency: 3 },
          fmul: { latency: 5 },
          fdiv: { latency: 12 },
        },
      },
    },
  },
  {
    name: 'polsl-rv64',
    summary: 'Six stages that resolve every transfer in EX (Gold, Silesian University of Technology, 2024)',
    extends: 'five-stage',
    core: { frontEnd: 2, labels: { decode: 'PM' } },
    // Decode steers the fetch of its own cycle, which is as early as a redirect at the end of PM.
    fetch: { decodeStage: 1, trainAt: 'resolve' },
    predictor: null,
  },
];

export const courses: Preset[] = [...upv, ...mutlu, kroening, ...akram, ...cornell, ...theses];
