/**
 * The machines of Hennessy and Patterson, Computer Architecture: A Quantitative Approach, with the latencies of
 * Patterson's Berkeley course CS252. Memory always hits. Units and stations for the classes that the examples never use
 * are our choice.
 */
import type { MachineDescription, Preset } from './description.js';

/** Fetch is not modelled: the next instruction of the right path is always there. */
export const IDEAL_FETCH = { predictor: 'oracle', fetch: { boundary: 'none' } } satisfies MachineDescription;

export const UNLIMITED_QUEUES = { loadEntries: 'unlimited', storeEntries: 'unlimited' };

/** A load waits for older stores whose address is unknown or equal, and nothing is forwarded. */
export const ORDERED_BY_ADDRESS = { memoryOrder: { use: 'bypass', ...UNLIMITED_QUEUES } } satisfies MachineDescription;

const unlimited = (latency: number): { count: 'unlimited'; latency: number } => ({ count: 'unlimited', latency });

export const textbook: Preset[] = [
  {
    name: 'five-stage',
    summary: 'IF, ID, EX, MEM, WB with forwarding, predicting not taken (Hennessy and Patterson)',
    core: {
      use: 'inorder',
      memoryStage: true,
      waw: 'execute',
      freezeOnMiss: true,
      storeWrite: 'execute',
      labels: { fetch: 'IF', decode: 'ID', allocate: 'ID', start: 'EX', end: 'EX', memory: 'MEM', write: 'WB' },
    },
    fetch: { jumpsAtDecode: false },
    predictor: 'static',
    units: {
      integer: { serves: ['int', 'branch', 'load', 'store'] },
      fadd: { latency: 4 },
      fmul: { latency: 7, serves: ['fmul', 'mul'] },
      fdiv: { latency: 25, pipelined: false, serves: ['fdiv', 'div'] },
    },
    memoryOrder: { use: 'forward', partialOverlap: 'merge', ...UNLIMITED_QUEUES },
  },
  {
    name: 'cs252-scoreboard',
    summary: 'The textbook scoreboard: issue, read, execute, write (Berkeley CS252)',
    core: 'scoreboard',
    ...IDEAL_FETCH,
    ...ORDERED_BY_ADDRESS,
    units: {
      integer: { serves: ['int', 'branch', 'load', 'store'] },
      fmul: { count: 2, latency: 10, serves: ['fmul', 'mul'] },
      fadd: { latency: 2 },
      fdiv: { latency: 40, serves: ['fdiv', 'div'] },
    },
  },
  {
    name: 'cs252-tomasulo',
    summary: 'The textbook Tomasulo machine with one common data bus (Berkeley CS252)',
    core: { use: 'stations', branchEndsGroup: true },
    ...IDEAL_FETCH,
    ...ORDERED_BY_ADDRESS,
    // Each station behaves as a unit of its own.
    units: {
      int: unlimited(1),
      branch: unlimited(1),
      mul: unlimited(10),
      div: unlimited(40),
      load: unlimited(2),
      store: unlimited(2),
      fadd: unlimited(2),
      fmul: unlimited(10),
      fdiv: unlimited(40),
    },
    stations: {
      load: { count: 3 },
      store: { count: 3 },
      add: { count: 3, serves: ['fadd'] },
      mult: { count: 2, serves: ['fmul', 'fdiv', 'mul', 'div'] },
      integer: { count: 3, serves: ['int', 'branch'] },
    },
  },
  {
    name: 'cs252-rob',
    summary: 'The same with a reorder buffer that commits one a cycle (Berkeley CS252)',
    extends: 'cs252-tomasulo',
    core: { commitWidth: 1 },
  },
  {
    name: 'hp-dual-issue',
    summary: 'Dual-issue Tomasulo that executes nothing behind a branch (Hennessy and Patterson)',
    extends: 'cs252-tomasulo',
    core: { issueWidth: 2, buses: 2, addressStage: 'separate', speculate: false },
    units: { address: {}, memory: { serves: ['load', 'store'] }, int: {}, branch: {}, fadd: { latency: 3 } },
    stations: null,
  },
  {
    name: 'hp-dual-issue-rob',
    summary: 'Dual-issue Tomasulo with speculation and a reorder buffer (Hennessy and Patterson)',
    extends: 'hp-dual-issue',
    core: { speculate: true, commitWidth: 2, storeWrite: 'atCommit' },
  },
];
