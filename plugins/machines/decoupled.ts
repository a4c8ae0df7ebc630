/** IBM's decoupled machines. docs/decoupled-machines.md gives the sources, and says which figures are our own. */
import type { Preset } from './description.js';
import { ORDERED_BY_ADDRESS, UNLIMITED_QUEUES } from './textbook.js';

export const decoupled: Preset[] = [
  {
    name: 'ibm360-91',
    summary: 'IBM System/360 Model 91: the common data bus, loop mode and interleaved storage (1967)',
    core: 'model91',
    fetch: { boundary: 'none' },
    units: {
      fixedPoint: { serves: ['int', 'mul', 'div'], timing: { mul: { latency: 9 }, div: { latency: 36 } } },
      adder: { latency: 2, serves: ['fadd'] },
      multiplier: {
        latency: 3,
        pipelined: false,
        serves: ['fmul', 'fdiv'],
        timing: { fma: { latency: 5 }, fdiv: { latency: 12 } },
      },
      storage: { count: 'unlimited', latency: 6, serves: ['load', 'store'], timing: { store: { latency: 1 } } },
    },
    ...ORDERED_BY_ADDRESS,
    // The access time is the storage unit's latency, so only conflicts between modules add to it.
    memory: { latencyCycles: 0, banks: 16, bankBusyCycles: 7, interleaveBytes: 8 },
  },
  {
    name: 'rs6000',
    summary: 'IBM RS/6000: decoupled branch, fixed-point and floating-point units that rename loads (1990)',
    core: 'rs6000',
    fetch: { queueEntries: 12, boundary: 'none' },
    units: {
      fixedPoint: {
        serves: ['int', 'mul', 'div', 'load', 'store'],
        timing: { load: { latency: 2 }, mul: { latency: 5, interval: 5 }, div: { latency: 19, interval: 19 } },
      },
      float: { latency: 2, serves: ['fadd', 'fmul', 'fdiv'], timing: { fdiv: { latency: 19, interval: 19 } } },
    },
    memoryOrder: { use: 'bypass', miss: 'block', ...UNLIMITED_QUEUES },
    caches: { l1i: { sizeBytes: 8192, ways: 2, lineBytes: 64 }, l1d: { sizeBytes: 65536, ways: 4, lineBytes: 128 } },
    memory: { latencyCycles: 8 },
  },
  {
    name: 'america',
    summary: "The RS/6000's prototype, with a quicker branch and stores that skip floating-point decode",
    extends: 'rs6000',
    core: { branchCycles: 0, storesDecode: false },
    fetch: { boundary: 'line' },
  },
];
