/** The CDC 6600 and the dispatch stack's study machines. Memory always hits. */
import type { MachineDescription, Preset } from './description.js';
import { IDEAL_FETCH, ORDERED_BY_ADDRESS, UNLIMITED_QUEUES } from './textbook.js';

/** Counts and latencies are from Thornton, Design of a Computer: The Control Data 6600, 1970. Which unit takes which RISC-V class is our choice. */
const cdc6600: Preset = {
  name: 'cdc6600',
  summary: 'The first scoreboard: ten units, seven memory channels and an instruction stack (Thornton, 1964)',
  core: { use: 'scoreboard', stepCycles: 0, addressStage: 'separate', instructionStack: 28, outOfStackCycles: 6 },
  ...IDEAL_FETCH,
  ...ORDERED_BY_ADDRESS,
  units: {
    branch: { latency: 8, timing: { jump: { latency: 14 } } },
    boolean: { latency: 3, serves: ['logic', 'fmove'] },
    shift: { latency: 3, serves: ['shift', 'fconvert'], timing: { fconvert: { latency: 4 } } },
    fixedAdd: { latency: 3, serves: ['integerAdd', 'compare', 'system'] },
    increment: { count: 2, latency: 3, serves: ['increment', 'address'] },
    floatAdd: { latency: 4, serves: ['floatAdd', 'fcompare'] },
    multiply: { count: 2, latency: 10, serves: ['mul', 'fmul'], timing: { fma: { latency: 14 } } },
    divide: { latency: 29, serves: ['div', 'fdiv'] },
    read: { count: 5, latency: 5, serves: ['load'] },
    write: { count: 2, latency: 5, serves: ['store'] },
  },
};

/** One of the execution units of Table II in Acosta, Kjelstrup and Torng, 1986. Divides use the multipliers, at our own latencies. */
function executionUnit(
  count: number | 'unlimited',
  pipelined: boolean,
  [integer, floatAdd, floatMultiply]: number[],
  memoryDelay: number,
): MachineDescription['units'] {
  const divide = (latency: number): { latency: number; interval: number } =>
    count === 'unlimited' ? { latency: 1, interval: 1 } : { latency, interval: latency };
  return {
    int: { count, pipelined, latency: integer },
    mul: { count, pipelined, latency: integer, serves: ['mul', 'div'], timing: { div: divide(8) } },
    fadd: { count, pipelined, latency: floatAdd },
    fmul: { count, pipelined, latency: floatMultiply, serves: ['fmul', 'fdiv'], timing: { fdiv: divide(12) } },
    memory: { count: 'unlimited', latency: 1 + memoryDelay, serves: ['load', 'store'] },
  };
}

const dispatchStacks: Preset[] = [
  {
    name: 'ds-para',
    summary: 'Dispatch stack [16:4], mode 2P, with unlimited one-cycle units (Acosta, Kjelstrup and Torng, 1986)',
    core: 'dispatchStack',
    ...IDEAL_FETCH,
    // The paper never mentions memory dependences; this gives it perfect knowledge of them.
    memoryOrder: { use: 'oracle', onMatch: 'waitStore', ...UNLIMITED_QUEUES },
    units: executionUnit('unlimited', true, [1, 1, 1], 0),
  },
  {
    name: 'ds-xbar',
    summary: 'The same with two unpipelined units of each kind on a crossbar',
    extends: 'ds-para',
    units: executionUnit(2, false, [1, 2, 3], 1),
  },
  {
    name: 'ds-ebus',
    summary: 'The same units on eight buses, a cycle each way',
    extends: 'ds-xbar',
    core: { buses: 8, busDelay: 1 },
  },
  {
    name: 'ds-fpipe',
    summary: 'The same stack with one pipelined unit of each kind, a bus cycle each way',
    extends: 'ds-para',
    core: { busDelay: 1 },
    units: executionUnit(1, true, [2, 3, 4], 1),
  },
];

export const historic: Preset[] = [cdc6600, ...dispatchStacks];
