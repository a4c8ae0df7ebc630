/** The predictors of a random machine. */
export function randomPredictors({ pick }) {
  return {
    predictor: pick(
      null,
      'oracle',
      { use: 'static', direction: pick('always', 'backward') },
      { use: 'gshare', indexBits: 4, historyBits: 3 },
      'bimodal',
    ),
    btb: pick(null, { use: 'btb', sets: 2, ways: 2 }, 'btb'),
    returnStack: pick(null, { use: 'returnStack', entries: 2 }),
  };
}
