/**
 * The PowerPC 604 and its relatives, running RISC-V code. Sizes and rules are from the PowerPC 604 RISC Microprocessor
 * User's Manual, 1994; Utamaphethai, Blanton and Shen, Superscalar Processor Validation at the Microarchitecture Level;
 * and, for the 620, Diep, Nelson and Shen, Performance Evaluation of the PowerPC 620 Microarchitecture, 1995. Latencies
 * are those of GCC's scheduling description. docs/machines.md says which figures are our own.
 */
import type { MachineDescription, Preset } from './description.js';
import { SECOND_LEVEL } from './families.js';

const caches = (sizeBytes: number, ways: number, lineBytes: number): MachineDescription['caches'] => ({
  l1i: { sizeBytes, ways, lineBytes },
  l1d: { sizeBytes, ways, lineBytes, missRegisters: 4 },
});

const MULTI_CYCLE = { serves: ['mul', 'div', 'system'], latency: 3 };

export const powerpc: Preset[] = [
  {
    name: 'ppc604',
    summary: 'PowerPC 604: four-wide, a station pair for each of six units, rename buffers, BTAC and BHT',
    core: {
      use: 'stations',
      frontEnd: 2,
      issueWidth: 4,
      branchEndsGroup: true,
      onePerStationGroup: true,
      unresolvedBranches: 2,
      integerReadPorts: 8,
      floatReadPorts: 3,
      jumpsAtIssue: true,
      rename: { use: 'renameBuffers', integerBuffers: 12, floatBuffers: 8, writeBackPorts: 2 },
      wakeup: 'withWrite',
      stationRelease: 'dispatch',
      buses: 'unlimited',
      recovery: 'drain',
      commitWidth: 4,
      reorderBufferEntries: 16,
      writeToCommit: 0,
      takenBranchEndsCommit: true,
      storeWrite: 'atCommit',
      firstCycle: 0,
      firstEntry: 0,
      labels: { allocate: 'dispatch', commit: 'complete', write: 'write-back' },
    },
    fetch: { queueEntries: 8, predictorStage: 1, trainAt: 'resolve' },
    predictor: { use: 'bimodal', indexBits: 9, start: 0 },
    btb: {
      use: 'btb',
      sets: 1,
      ways: 64,
      kinds: ['conditional', 'direct'],
      allocate: 'likely',
      replacement: 'fifo',
      fillHoles: false,
    },
    units: {
      simple1: { serves: ['int'] },
      simple2: { serves: ['int'] },
      multiCycle: { ...MULTI_CYCLE, timing: { mul: { latency: 4, interval: 2 }, div: { latency: 20, interval: 19 } } },
      loadStore: { latency: 2, serves: ['load', 'store'], timing: { floatLoad: { latency: 3 } } },
      float: {
        latency: 3,
        serves: ['fadd', 'fmul', 'fdiv'],
        timing: {
          fdivSingle: { latency: 18, interval: 18 },
          fdivDouble: { latency: 32, interval: 32 },
          fsqrt: { latency: 31, interval: 31 },
        },
      },
      branch: {},
    },
    stations: {
      simple1: { count: 2, serves: ['int'] },
      simple2: { count: 2, serves: ['int'] },
      multiCycle: { count: 2, serves: ['mul', 'div'] },
      loadStore: { count: 2, inOrder: true, serves: ['load', 'store'] },
      float: { count: 2, inOrder: true, serves: ['fadd', 'fmul', 'fdiv'] },
      branch: { count: 2, inOrder: true },
    },
    memoryOrder: { use: 'bypass', issue: 'inOrder', aliasBits: 12, storeEntries: 6 },
    ...SECOND_LEVEL,
    caches: { ...caches(16384, 4, 32), ...SECOND_LEVEL.caches },
  },
  {
    name: 'ppc604e',
    summary: 'PowerPC 604e: the 604 with doubled caches and a faster multiplier',
    extends: 'ppc604',
    caches: caches(32768, 4, 32),
    units: { multiCycle: { ...MULTI_CYCLE, timing: { mul: { latency: 2 }, div: { latency: 20, interval: 19 } } } },
  },
  {
    name: 'ppc620',
    summary: 'PowerPC 620: no decode stage, larger predictors, a return stack and four unresolved branches',
    extends: 'ppc604',
    core: { frontEnd: 1, unresolvedBranches: 4, rename: { integerBuffers: 8, writeBackPorts: 4 } },
    fetch: { returnStackStage: 1 },
    predictor: { indexBits: 11 },
    btb: { sets: 128, ways: 2, replacement: 'lru', fillHoles: true },
    returnStack: { use: 'returnStack', entries: 8 },
    units: {
      multiCycle: {
        ...MULTI_CYCLE,
        timing: {
          mulWord: { latency: 5, interval: 3 },
          mulLong: { latency: 7, interval: 5 },
          div: { latency: 37, interval: 36 },
        },
      },
    },
    stations: { loadStore: { count: 3, serves: ['load', 'store'] }, branch: { count: 4, inOrder: true } },
    memoryOrder: { issue: 'outOfOrder', aliasBits: 32 },
    caches: caches(32768, 8, 64),
  },
];
