import { withDispatchPolicies } from './dispatch.js';

const NO_FRONT_END = { fetch: null, predictor: null, btb: null, returnStack: null, indirect: null };

function randomScheduler({ pick, flag }) {
  const step = () => pick(null, null, true, false);
  const steps = {
    mode: pick('local', 'global', 'optimising', 'optimising'),
    followBranches: step(),
    followJumps: step(),
    unroll: pick(null, 1, 8),
    ifConvert: pick(null, 0, 8),
    hoist: step(),
    speculate: step(),
    fill: pick('none', 'likely', 'all'),
    moveReturns: step(),
    pipelineLoops: step(),
    convertElse: step(),
    hoistFloats: step(),
    fillFromTargets: step(),
    limitGrowth: step(),
    moduloSchedule: step(),
    expandVariables: step(),
    followStrides: step(),
    forwardStores: step(),
    fillSideExits: step(),
    checkAddresses: step(),
    testOverlap: step(),
    profile: flag(),
    regionInstructions: pick(3, 64, 64, 128),
    scratchRegisters: pick(2, 32, 64),
    aliasAnalysis: pick('baseOffset', 'baseOffset', 'none'),
  };
  return { ...pick(steps, steps, steps, steps, { mode: 'none' }), fusePostIncrement: flag() };
}

export const preciseSchemes = ({ pick, flag }) => [
  'inOrderCompletion',
  { use: 'reorderBuffer', bypass: flag() },
  { use: 'futureFile', recovery: pick('drain', 'immediate') },
  { use: 'historyBuffer', waw: pick('stall', 'rename'), undoWidth: pick(1, 4) },
  { use: 'checkpoints', backups: pick(1, 2, 4), interval: pick(1, 3, 16), copyCycles: pick(0, 1) },
];

/** For each engine, its part of a random machine. */
export const ENGINES = {
  inorder({ pick, flag }) {
    const memoryStage = flag();
    const stage = () => (memoryStage ? pick('ID', 'EX', 'MEM') : pick('ID', 'EX'));
    return {
      core: {
        use: 'inorder',
        firstCycle: pick(0, 1),
        frontEnd: pick(0, 1, 3),
        issueWidth: pick(1, 1, 2, 4),
        grouping: pick('sliding', 'lockstep'),
        forwarding: flag(),
        writeBeforeRead: flag(),
        memoryStage,
        memStageShared: memoryStage && flag(),
        writePorts: pick('unlimited', 1, 2),
        executeStages: pick(1, 1, 4),
        waw: pick('order', 'execute', 'busy', 'none'),
        branchResolve: stage(),
        jumpResolve: stage(),
        freezeOnMiss: flag(),
        storeWrite: pick('execute', 'atCommit'),
        commitWidth: pick(null, null, 1, 2),
      },
    };
  },

  scoreboard: ({ pick, flag }) => ({
    core: {
      use: 'scoreboard',
      firstCycle: pick(0, 1),
      frontEnd: pick(0, 2),
      issueWidth: pick(1, 1, 2),
      stepCycles: pick(0, 1),
      wawCheck: pick('issue', 'write'),
      forwarding: flag(),
      readPorts: pick('unlimited', 3),
      writePorts: pick('unlimited', 1),
      addressStage: pick('merged', 'separate'),
      instructionStack: pick(0, 8),
      outOfStackCycles: pick(0, 3),
      storeWrite: pick('execute', 'buffered'),
    },
  }),

  dispatchStack: ({ pick }) => ({
    core: {
      use: 'dispatchStack',
      firstCycle: pick(0, 1),
      frontEnd: pick(0, 2),
      size: pick(1, 4, 16, 'unlimited'),
      fetchCount: pick(1, 4, 'unlimited'),
      storeWrite: pick('execute', 'buffered'),
      issueWidth: pick(1, 2, 'unlimited'),
      inOrder: pick(false, false, true),
      serial: pick(false, false, false, true),
      buses: pick('unlimited', 4),
      busDelay: pick(0, 1),
    },
  }),

  hsp({ pick, flag }) {
    const fetchWidth = pick(1, 3, 16);
    const target = pick({}, {}, { issueWidth: 16, fetchCycles: 3, units: { div: { count: 4, latency: 1 } } });
    return {
      ...NO_FRONT_END,
      core: {
        use: 'hsp',
        scheduler: { ...randomScheduler({ pick, flag }), target },
        issueWidth: pick(1, 2, 8),
        fetchWidth,
        bufferEntries: fetchWidth + pick(0, 2, 16),
        fetchCycles: pick(1, 2, 4),
        resultBuses: pick(1, 2, 24),
        squash: flag(),
        holdBranches: pick('never', 'untilFetched', 'untilBuffered'),
        wawHold: flag(),
        zeroBranchDelay: pick(false, false, true),
        indirectMapCycles: pick(0, 2),
      },
    };
  },

  vliw: (tools) => ({
    ...NO_FRONT_END,
    core: { use: 'vliw', scheduler: randomScheduler(tools), issueWidth: tools.pick(1, 2, 8) },
  }),

  model91: ({ pick, flag }) => ({
    core: {
      use: 'model91',
      scheme: pick('busyBit', 'stationsOnly', 'commonDataBus', 'commonDataBus'),
      addStations: pick(1, 3),
      operationStack: pick(1, 8),
      loadBuffers: pick(1, 6),
      storeBuffers: pick(1, 3),
      fixedPointBuffers: pick(1, 6),
      fuseLoadOp: flag(),
      fuseIndexBranch: flag(),
      conditionalMode: pick(true, true, false),
      loopDoublewords: pick(0, 8, 64),
      takenCycles: pick(1, 8),
      loopCycles: pick(1, 3),
      untakenCycles: pick(1, 2),
      sharedPort: flag(),
    },
  }),

  rs6000: ({ pick, flag }) => ({
    core: {
      use: 'rs6000',
      branchCycles: pick(0, 1, 3),
      storesDecode: flag(),
      countLoopIdiom: flag(),
      unitBuffers: pick(1, 6),
      decodeBuffers: pick(1, 6),
      spareRegisters: pick(1, 8),
      storeQueueEntries: pick(1, 4),
    },
  }),

  stations({ pick, flag }) {
    const commitWidth = pick(null, 1, 2, 4);
    const physicalFile = {
      use: pick('physicalFile', 'lateAllocation'),
      spareIntegerRegisters: pick(1, 4, 32),
      spareFloatRegisters: pick(1, 8),
    };
    const renameBuffers = {
      use: 'renameBuffers',
      integerBuffers: pick(1, 12),
      floatBuffers: 2,
      writeBackPorts: pick(1, 2),
    };
    const rename = commitWidth
      ? pick('rob', physicalFile, renameBuffers, 'station', 'none', ...preciseSchemes({ pick, flag }))
      : pick('station', 'station', 'none');
    const group = (...serves) => ({ count: pick(1, 2, 4, 'unlimited'), inOrder: pick(false, false, true), serves });
    const machine = {
      core: {
        use: 'stations',
        firstCycle: pick(0, 1),
        frontEnd: pick(0, 1, 3),
        issueWidth: pick(1, 2, 4),
        branchEndsGroup: flag(),
        onePerStationGroup: flag(),
        unresolvedBranches: pick('unlimited', 1, 2),
        integerReadPorts: pick('unlimited', 3),
        floatReadPorts: pick('unlimited', 3),
        skipNops: flag(),
        jumpsAtIssue: flag(),
        rename,
        issueToExecute: pick(1, 1, 2),
        wakeup: pick('afterWrite', 'withWrite'),
        select: pick(
          'oldest',
          'oldest',
          { use: 'slotIndex', slots: 8 },
          { use: 'byClass', order: ['load', 'branch'] },
          { use: 'scripted', order: [30, 28, 26] },
        ),
        busArbitration: pick(
          'oldest',
          'firstCome',
          'firstStarted',
          { use: 'fixedPriority', order: ['load'] },
          'roundRobin',
          'reserveAtSelect',
        ),
        executeWidth: pick('unlimited', 1, 2),
        speculate: pick(true, true, false),
        addressStage: pick('merged', 'separate'),
        stationRelease: rename === 'station' ? 'write' : pick('write', 'dispatch'),
        stationReuse: pick('nextCycle', 'sameCycle'),
        unitRelease: pick('lastExecute', 'write'),
        buses: pick(1, 2, 'perPool', 'unlimited'),
        branchUsesBus: flag(),
        storeUsesBus: flag(),
        resolveAt: pick('finish', 'start'),
        recovery: pick('execute', 'drain', commitWidth ? 'commit' : null),
        branchSettleCycles: pick(0, 0, 2),
        commitWidth,
        reorderBufferEntries: commitWidth && pick(1, 4, 16, 64),
        writeToCommit: pick(0, 1),
        takenBranchEndsCommit: flag(),
        storeWrite: commitWidth ? pick('execute', 'atCommit', 'afterCommit') : pick('execute', 'buffered'),
      },
      stations: pick(
        null,
        { all: group('int', 'mul', 'div', 'branch', 'load', 'store', 'fadd', 'fmul', 'fdiv') },
        {
          a: group('int', 'branch'),
          b: group('int', 'mul', 'div'),
          load: group('load'),
          store: group('store'),
          f: group('fadd', 'fmul', 'fdiv'),
        },
      ),
    };
    return withDispatchPolicies({ pick, flag }, machine);
  },
};
