/**
 * The machines of Hsing, Efeito da Predição de Desvios e da Interrupção Precisa no Desempenho de Processadores Super
 * Escalares, 1993. Counts and latencies are from his Tables 4.1 and 4.2, and the caches are the Intel i860's. Which unit
 * takes which RISC-V class is our choice, and so is the time to divide, which the i860 cannot.
 */
import type { MachineDescription, Preset } from './description.js';
import { ORDERED_BY_ADDRESS } from './textbook.js';

const SERVES = {
  core: ['int', 'branch'],
  memory: ['load', 'store'],
  fadd: ['floatAdd', 'fcompare', 'fconvert'],
  fmul: ['fmul', 'fdiv', 'mul', 'div'],
  graphics: ['fmove'],
};

const DIVIDE = { latency: 38 };
const cache = (sizeBytes: number): { sizeBytes: number; ways: number; lineBytes: number } => ({
  sizeBytes,
  ways: 2,
  lineBytes: 32,
});

const platform = {
  units: {
    core: { count: 2, latency: 3, pipelined: false, serves: SERVES.core },
    memory: { latency: 3, pipelined: false, serves: SERVES.memory },
    fadd: { latency: 6, pipelined: false, serves: SERVES.fadd },
    fmul: {
      latency: 9,
      pipelined: false,
      serves: SERVES.fmul,
      timing: { fmulSingle: { latency: 6 }, div: DIVIDE, fdiv: DIVIDE },
    },
    graphics: { latency: 6, pipelined: false, serves: SERVES.graphics },
  },
  ...ORDERED_BY_ADDRESS,
  caches: { l1i: cache(4096), l1d: cache(8192) },
  // So a fetch that misses takes 16 cycles, and a load 18.
  memory: { latencyCycles: 15 },
} satisfies MachineDescription;

export const hsing: Preset[] = [
  {
    name: 'hsing-sequential',
    summary: "One instruction at a time, the base of Hsing's speed-ups (1993)",
    ...platform,
    // An instruction takes three cycles and its latency: the next is fetched in the cycle of its write.
    core: {
      use: 'stations',
      commitWidth: 1,
      reorderBufferEntries: 1,
      issueToExecute: 2,
      writeToCommit: 0,
      labels: { allocate: 'decode', read: 'dispatch' },
    },
    predictor: 'oracle',
  },
  {
    name: 'hsing-basic',
    summary: 'Four-wide Tomasulo with one bus, perfect prediction and no reorder buffer (Hsing, 1993)',
    ...platform,
    core: {
      use: 'stations',
      frontEnd: 2,
      issueWidth: 4,
      unitRelease: 'write',
      busArbitration: 'firstStarted',
      labels: { allocate: 'dispatch' },
    },
    stations: {
      core: { count: 8, serves: SERVES.core },
      memory: { count: 6, serves: SERVES.memory },
      fadd: { count: 2, serves: SERVES.fadd },
      fmul: { count: 2, serves: SERVES.fmul },
      graphics: { count: 2, serves: SERVES.graphics },
    },
    predictor: 'oracle',
  },
  {
    name: 'hsing-modified',
    summary: 'The same with a branch target buffer, a future file and a 32-entry reorder buffer (Hsing, 1993)',
    extends: 'hsing-basic',
    core: {
      commitWidth: 4,
      reorderBufferEntries: 32,
      rename: { use: 'futureFile', recovery: 'immediate' },
      recovery: 'execute',
      storeWrite: 'atCommit',
    },
    fetch: { trainAt: 'resolve' },
    // A branch that misses in the target buffer is guessed taken, and redirects fetch at decode.
    predictor: {
      use: 'chain',
      children: [
        {
          use: 'btb',
          sets: 128,
          ways: 4,
          kinds: ['conditional'],
          allocate: 'all',
          automaton: 'jump',
          newEntry: 'strong',
        },
        { use: 'static', direction: 'always' },
      ],
    },
    observers: { occupancy: {} },
  },
];
