/**
 * Dlxwin, the simulator of Viana, Algoritmos de Despacho de Instruções em Máquinas Super Escalares, 1997: one small
 * machine under four dispatch policies. They bear the names of chips, but do not model them. The rules are those that
 * give the thesis's cycle counts, which are not always those of its prose; docs/dispatch.md lists the differences.
 */
import type { Preset } from './description.js';

const SERVED = {
  alu: ['int', 'mul', 'div'],
  fpu: ['fadd', 'fmul', 'fdiv'],
  lsu: ['load', 'store', 'fmove'],
  bpu: ['branch', 'system'],
};

const PAIRING = { use: 'pairing', hazards: ['raw', 'war'] };

export const dlxwin: Preset[] = [
  {
    name: 'dlxwin-scalar',
    summary: "Viana's Dlxwin, dispatching one instruction a cycle, and only when its registers are ready",
    core: {
      use: 'stations',
      firstCycle: 0,
      frontEnd: 2,
      dispatchRules: ['interlock'],
      systemAt: 'commit',
      rename: { use: 'futureFile', recovery: 'immediate' },
      wakeup: 'withWrite',
      stationReuse: 'sameCycle',
      buses: 'unlimited',
      branchUsesBus: true,
      storeUsesBus: true,
      recovery: 'execute',
      commitWidth: 8,
      reorderBufferEntries: 8,
      entryReuse: 'sameCycle',
      storeWrite: 'atCommit',
      labels: { fetch: 'IF', decode: 'ID', allocate: 'DS', start: 'EX', end: 'EX', write: 'MEM', commit: 'WB' },
    },
    fetch: {
      width: 4,
      queueEntries: 8,
      boundary: 'none',
      takenBranches: 'unlimited',
      unresolvedBranches: 2,
      decoders: { use: 'row', width: 2, queueEntries: 8 },
      predictsAtDecode: false,
      trainAt: 'resolve',
    },
    btb: { use: 'btb', sets: 16, ways: 8, allocate: 'all', automaton: 'jump', newEntry: 'cleared' },
    units: Object.fromEntries(Object.entries(SERVED).map(([name, serves]) => [name, { serves }])),
    stations: Object.fromEntries(
      Object.entries(SERVED).map(([name, serves]) => [name, { count: 3, inOrder: name === 'lsu', serves }]),
    ),
    memoryOrder: { use: 'forward', partialOverlap: 'merge' },
  },
  {
    name: 'dlxwin-alpha21064',
    summary: 'Dlxwin, dispatching pairs of independent instructions',
    extends: 'dlxwin-scalar',
    core: { issueWidth: 2, dispatchRules: [PAIRING] },
  },
  {
    name: 'dlxwin-pentium',
    summary: 'Dlxwin, dispatching pairs of independent instructions, and none behind an unresolved branch',
    extends: 'dlxwin-scalar',
    core: { issueWidth: 2, dispatchRules: ['waitForBranch', PAIRING] },
  },
  {
    name: 'dlxwin-ppc603',
    summary: 'Dlxwin, dispatching three instructions a cycle to different units, whatever their dependences',
    extends: 'dlxwin-scalar',
    core: { issueWidth: 3, dispatchRules: [], onePerStationGroup: ['alu', 'fpu', 'lsu'] },
  },
];
