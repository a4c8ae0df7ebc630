/** The models of Collins (Developing a Simulator for the Hatfield Superscalar Processor, 1993), and a VLIW. */
import type { MachineDescription, Preset } from './description.js';
import { LATENCIES, MEMORY_SYSTEM, WORKING_MODEL } from './families.js';

/** The report's units. It simulates no floating point, which has the common platform's latencies here. */
function reportUnits(
  counts: Record<'arith' | 'load' | 'store' | 'bool' | 'shift' | 'branch' | 'mult', number>,
): MachineDescription['units'] {
  return {
    arith: {
      count: counts.arith,
      serves: ['integerAdd', 'increment', 'compare', 'system', 'div'],
      timing: { div: { latency: 8, interval: 8 } },
    },
    bool: { count: counts.bool, serves: ['conditional'] },
    shift: { count: counts.shift, serves: ['shift', 'logic'] },
    mult: { count: counts.mult, latency: 6, serves: ['mul'] },
    load: { count: counts.load },
    store: { count: counts.store },
    branch: { count: counts.branch, serves: ['jump'] },
    fadd: { count: counts.mult, latency: LATENCIES.fadd },
    fmul: { count: counts.mult, latency: LATENCIES.fmul },
    fdiv: { count: counts.mult, latency: LATENCIES.fdiv, pipelined: false },
  };
}

const ADDS = ['integerAdd', 'increment'];

export const scheduled: Preset[] = [
  {
    name: 'hsp-maximum',
    summary: "The HSP report's maximum model: 32 pipes, 16 units of each kind and perfect caches",
    core: 'hsp',
    units: reportUnits({ arith: 16, load: 16, store: 16, bool: 16, shift: 16, branch: 16, mult: 16 }),
    // A load takes each byte from the newest store in flight, without waiting.
    memoryOrder: { use: 'forward', partialOverlap: 'merge', loadEntries: 'unlimited', storeEntries: 'unlimited' },
  },
  {
    name: 'hsp-working',
    summary: "The HSP report's working model: 8 pipes, a 32-op buffer and perfect caches",
    extends: 'hsp-maximum',
    core: WORKING_MODEL,
    units: reportUnits({ arith: 8, load: 2, store: 2, bool: 4, shift: 2, branch: 2, mult: 2 }),
  },
  {
    name: 'hsp-parallel',
    summary: "The HSP report's Parallel model: the maximum with one fetch cycle, on unscheduled code",
    extends: 'hsp-maximum',
    core: { fetchCycles: 1, scheduler: { mode: 'none' } },
  },
  {
    name: 'hsp-base1',
    summary: "The HSP report's first baseline: one pipe and no branch delay, on unscheduled code",
    extends: 'hsp-parallel',
    core: { issueWidth: 1, zeroBranchDelay: true },
  },
  {
    name: 'hsp-base2',
    summary: "The HSP report's second baseline: one pipe, with branch delays that the scheduler fills",
    extends: 'hsp-maximum',
    core: { issueWidth: 1, fetchCycles: 1, scheduler: { mode: 'local', hoist: false } },
  },
  {
    name: 'vliw',
    summary: "An eight-wide VLIW with the units and latencies of the TI C6x, and the common platform's caches",
    ...MEMORY_SYSTEM,
    core: { use: 'vliw', scheduler: { mode: 'optimising' } },
    // The C6x has no divider. Here a divide keeps an M unit for the common platform's latency.
    units: {
      L: {
        count: 2,
        serves: [...ADDS, 'logic', 'compare', 'conditional', 'system', 'fadd'],
        timing: { fadd: { latency: 5 } },
      },
      S: { count: 2, serves: [...ADDS, 'logic', 'shift', 'jump'], timing: { jump: { latency: 6 } } },
      M: {
        count: 2,
        latency: 2,
        serves: ['mul', 'div', 'fmul', 'fdiv'],
        timing: {
          fmul: { latency: 5 },
          div: { latency: LATENCIES.div, interval: LATENCIES.div },
          fdiv: { latency: LATENCIES.fdiv, interval: LATENCIES.fdiv },
        },
      },
      D: { count: 2, serves: [...ADDS, 'load', 'store'], timing: { load: { latency: 5 } } },
    },
  },
];
