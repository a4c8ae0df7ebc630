/** The predictors of a random machine. Their tables are small, so that branches collide and entries are evicted. */

function historyPolicy({ pick }) {
  return { history: pick('speculative', 'speculative', 'atTrain'), repair: pick('exact', 'committedCopy', 'none') };
}

function counterTable({ pick, flag }) {
  return {
    indexBits: pick(3, 4),
    pcShift: pick(1, 2),
    counterBits: pick(1, 2, 3),
    automaton: pick('saturating', 'saturating', 'jump', { taken: [1, 2, 2], notTaken: [0, 0, 1], takenFrom: 2 }),
    start: pick(0, 'weaklyTaken', 'weaklyNotTaken', 'stronglyTaken'),
    validBit: flag(),
  };
}

function tableWithHistory(tools) {
  const { pick } = tools;
  return { ...counterTable(tools), ...historyPolicy(tools), historyBits: pick(1, 3), shift: pick('left', 'right') };
}

const LEAF_DIRECTIONS = ['static', 'oneBit', 'bimodal', 'gshare', 'gselect', 'local', 'counters', 'perceptron', 'tage'];

/** Random parameters for each predictor, by its name. */
export const PREDICTOR_PARAMETERS = {
  static: ({ pick }) => ({ direction: pick('never', 'always', 'backward', 'noOpinion') }),
  oneBit: ({ pick, flag }) => ({ indexBits: pick(0, 3), validBit: flag() }),
  bimodal: counterTable,
  gshare: tableWithHistory,
  gselect: tableWithHistory,
  local: (tools) => ({ ...tableWithHistory(tools), historyIndexBits: 2 }),
  counters: (tools) => ({
    ...tableWithHistory(tools),
    historyIndexBits: tools.pick(0, 2),
    combine: tools.pick('xorHigh', 'xorLow', 'concatenate'),
  }),
  tournament: (tools) => ({
    first: randomPredictor(tools, ...LEAF_DIRECTIONS, 'random'),
    second: randomPredictor(tools, ...LEAF_DIRECTIONS, 'oracle'),
    chooserIndexBits: 2,
    chooserIndex: tools.pick('address', 'history', 'xor'),
    train: tools.pick('both', 'chosen'),
    ...historyPolicy(tools),
  }),
  alpha21264: historyPolicy,
  perceptron: (tools) => ({ entries: 3, historyBits: tools.pick(4, 40), weightBits: 4, ...historyPolicy(tools) }),
  tage: (tools) => ({
    baseIndexBits: 2,
    indexBits: 2,
    historyLengths: [2, 7, 35],
    tagBits: [2, 3, 4],
    agingPeriod: 16,
    ...historyPolicy(tools),
  }),
  btb: ({ pick, flag }) => ({
    sets: pick(1, 2, 64),
    ways: pick(1, 2, 4),
    replacement: pick('lru', 'fifo', 'mru', 'random'),
    kinds: pick(['conditional', 'direct', 'return', 'indirect'], ['conditional', 'direct'], ['return', 'indirect']),
    allocate: pick('taken', 'all', 'likely'),
    fillHoles: flag(),
    counterBits: pick(0, 0, 1, 2),
    ...pick({}, {}, { tagBits: pick(0, 2) }),
  }),
  returnStack: ({ pick }) => ({ entries: pick(1, 2, 8), repair: pick('exact', 'pointerAndTop', 'pointer', 'none') }),
  linkRegister: ({ pick }) => pick({}, { entries: 2 }),
  indirect: (tools) => ({
    entries: 4,
    tagBits: tools.pick(0, 8),
    pathLength: tools.pick(0, 2, 8),
    ...historyPolicy(tools),
  }),
  chain: (tools) => ({
    children: [
      randomPredictor(tools, 'btb', 'returnStack', 'indirect', 'bimodal', 'tournament'),
      randomPredictor(tools, ...LEAF_DIRECTIONS),
    ],
    ...(tools.flag() && { gate: randomPredictor(tools, 'btb') }),
  }),
  oracle: () => ({}),
  random: ({ pick }) => ({ seed: pick(1, 2, 3, 4) }),
};

/** One of the named predictors, or none for a null. */
export function randomPredictor(tools, ...names) {
  const use = tools.pick(...names);
  return use === null ? null : { use, ...PREDICTOR_PARAMETERS[use](tools) };
}

export function randomPredictors(tools) {
  const combined = ['tournament', 'alpha21264', 'chain'];
  return {
    predictor: randomPredictor(tools, null, ...LEAF_DIRECTIONS, ...combined, 'oracle', 'oracle', 'random', 'random'),
    btb: randomPredictor(tools, null, null, 'btb', 'btb', 'btb', 'btb', 'btb', 'random'),
    returnStack: randomPredictor(tools, null, 'returnStack', 'returnStack', 'linkRegister'),
    indirect: randomPredictor(tools, null, null, 'indirect'),
  };
}
