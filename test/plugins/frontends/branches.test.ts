/** What branches cost the front end, and what it tells its predictors. */
import { describe, expect, it } from 'vitest';
import { BranchKind, Wait } from '../../../plugins/contracts/index.js';
import { BRANCH, JUMP } from '../../support/instructions.js';
import { frontEndOf, takenPredictor } from './harness.js';

const TO_64 = { 0: { ...BRANCH, target: 64 } };
const SCALAR = { depth: 3, width: 1 };

/** The empty cycles between the first instruction and the second, which must be that at 64. */
function bubbles(settings) {
  const groups = frontEndOf(SCALAR, { program: TO_64, ...settings }).runTo(10);
  expect(groups.flat().slice(0, 3)).toEqual([0, 64, 68]);
  return groups.findIndex(([pc]) => pc === 64) - groups.findIndex(([pc]) => pc === 0) - 1;
}

describe('a branch that is guessed taken', () => {
  // When the branch is in stage k, fetch has spent k cycles on its fall-through.
  it.each([0, 1, 2, 3])('costs as many bubbles as the number of the stage that finds its target: %i', (btbStage) => {
    expect(bubbles({ predictors: { btb: takenPredictor(64) }, btbStage, decodeStage: 3 })).toBe(btbStage);
  });

  it.each([1, 2])('waits without a target buffer for decode, in stage %i', (decodeStage) => {
    expect(bubbles({ predictors: { predictor: takenPredictor() }, decodeStage })).toBe(decodeStage);
  });

  it('is put right by decode if the target buffer had another target', () => {
    expect(bubbles({ predictors: { btb: takenPredictor(128) } })).toBe(1);
  });

  it.each([
    [1, [[0], [64, 68, 72, 76]]],
    [
      2,
      [
        [0, 64, 68, 72],
        [76, 80, 84, 88],
      ],
    ],
  ])('with takenBranches: %i gives the groups %j', (takenBranches, groups) => {
    const settings = { program: TO_64, predictors: { btb: takenPredictor(64) }, takenBranches };
    expect(frontEndOf({ depth: 0, width: 4 }, settings).runTo(2)).toEqual(groups);
  });
});

describe('with no predictor', () => {
  const program = { 0: { ...JUMP, target: 64 } };

  it('a conditional branch falls through, and does not end its group', () => {
    expect(frontEndOf({ depth: 1, width: 2 }, { program: TO_64 }).runTo(3)).toEqual([[], [0, 4], [8, 12]]);
  });

  it('a direct jump costs one bubble, which counts as a redirect and no misprediction', () => {
    const { runTo, frontEnd, window, statistics } = frontEndOf(SCALAR, { program });
    expect(runTo(6).slice(3)).toEqual([[0], [], [64]]);
    expect(window.at(1).fetchWait).toBe(Wait.Redirect);
    frontEnd.committed(Object.assign(window.at(0), { taken: true, nextPc: 64 }));
    expect(statistics.snapshot()).toMatchObject({
      'fetch.squashed': 1,
      'predictor.decodeRedirects': 1,
      'predictor.flushedCycles': 1,
      'predictor.mispredictions': 0,
    });
  });

  it('a direct jump can be left to the core', () => {
    expect(frontEndOf(SCALAR, { program, jumpsAtDecode: false }).runTo(6).flat()).toEqual([0, 4, 8]);
  });

  it('the core can give an indirect jump its target', () => {
    const indirect = { 0: { ...JUMP, branchKind: BranchKind.Indirect } };
    const { runTo, frontEnd, window } = frontEndOf(SCALAR, { program: indirect });
    runTo(4);
    frontEnd.override(window.at(0), 64, 5);
    expect(runTo(8)).toEqual([[], [], [], [64]]);
    expect([window.at(0).predictedPc, window.at(1).fetchWait]).toEqual([64, Wait.Redirect]);
  });
});

describe('a correction', () => {
  /** Fetch goes 0, 64, 68, 64, 68 in cycles 1 to 5. The core has the first two when it finds that 0 falls through. */
  function corrected(settings = {}) {
    const predictor = takenPredictor(64);
    const program = { ...TO_64, 68: { ...BRANCH, target: 64 } };
    const bench = frontEndOf(SCALAR, { program, predictors: { btb: predictor }, ...settings });
    expect(bench.runTo(5).flat()).toEqual([0, 64]);
    const branch = Object.assign(bench.window.at(0), { taken: false, nextPc: 4, mispredicted: true });
    predictor.calls.length = 0;
    bench.frontEnd.correct(branch, 7);
    return { ...bench, branch, calls: predictor.calls };
  }

  it('discards the wrong path in the stages and the core, and the right one takes the whole depth', () => {
    const { runTo, column, frontEnd } = corrected();
    expect(frontEnd.lateness).toBe(Wait.Misprediction);
    expect(runTo(11)).toEqual([[], [], [], [], [4], [8]]);
    expect(column('fetchCycle').slice(0, 3)).toEqual([1, 7, 8]);
  });

  it('undoes the younger branches and then the branch itself, and follows its true path', () => {
    expect(corrected().calls).toEqual(['undo 68 taken', 'undo 68 taken', 'undo 0 taken', 'follow 0 untaken']);
  });

  it('is charged, as the branch commits, the cycles between its fetch and that of the right path', () => {
    const { frontEnd, branch, statistics } = corrected();
    frontEnd.committed(branch);
    expect(statistics.snapshot()).toMatchObject({
      'fetch.squashed': 4,
      'predictor.flushedCycles': 5,
      'predictor.mispredictions': 1,
      'predictor.decodeRedirects': 0,
    });
  });

  it.each([
    ['resolve', ['train 0 untaken', 'commit']],
    ['commit', ['commit', 'train 0 untaken']],
  ])('trains once, at %s', (trainAt, expected) => {
    const { frontEnd, branch, calls } = corrected({ trainAt });
    calls.length = 0;
    frontEnd.resolved(branch);
    calls.push('commit');
    frontEnd.committed(branch);
    expect(calls).toEqual(expected);
  });
});

describe('a limit on unresolved branches', () => {
  it('stops fetch before one too many, until the cycle after an older one has executed', () => {
    const { runTo, window, column } = frontEndOf(SCALAR, { program: { 0: BRANCH, 8: BRANCH }, unresolvedBranches: 1 });
    runTo(5);
    window.at(0).endCycle = 7;
    runTo(9);
    expect(column('fetchCycle')).toEqual([1, 2, 8, 9]);
  });
});
