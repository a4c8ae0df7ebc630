import { describe, expect, it } from 'vitest';
import { BranchKind, Wait } from '../../../../plugins/contracts/index.js';
import { Speculation } from '../../../../plugins/cores/stations/speculation.js';
import { ADD, BRANCH, JUMP, LOAD } from '../../../support/instructions.js';
import { bench, during } from './harness.js';

/** The program has issued in cycle 1, and all of it executes in cycle 4. `events` are what the sinks saw. */
function speculating(program, { policy = {}, ...needs } = {}) {
  const { window, entries, loop, issued } = bench();
  const events = [];
  const speculation = new Speculation({
    ...{ window, loop, entries, reorderBuffer: { head: 0 }, registers: {}, speculates: true, settleCycles: 0 },
    frontEnd: { trainsAtResolve: false, resolved() {} },
    memory: { watchesBranches: false, branchSafe() {} },
    recovery: {
      recover: ({ sequence }, cycle) => events.push(['recover', sequence, cycle]),
      refetch: ({ sequence }, cycle, reason) => events.push(['refetch', sequence, cycle, reason]),
    },
    policy: { repairsAtOnce: () => true, issueCycle: () => 0, ...policy },
    ...needs,
  });
  const all = program.map((fields) => issued(fields, {}, { allocateCycle: 1, endCycle: 4, ...fields.recorded }));
  for (const entry of all) if (entry.record.route === BRANCH.route) speculation.add(entry);
  /** Those that may not start in the cycle. */
  const heldIn = (cycle) => {
    speculation.update(cycle);
    return all.filter(({ record }) => speculation.holdsBack(record)).map(({ record }) => record.sequence);
  };
  return { speculation, all, events, heldIn };
}

const WRONG = { ...BRANCH, recorded: { mispredicted: true } };

describe('the count of unresolved branches', () => {
  it('leaves out direct jumps, and falls once for a branch that resolves and is then squashed', () => {
    const { speculation, all } = speculating([BRANCH, JUMP, { ...JUMP, branchKind: BranchKind.Return }]);
    expect(speculation.unresolved).toBe(2);
    speculation.resolve(all[0], 5);
    speculation.forget(all[0]);
    speculation.forget(all[1]);
    expect(speculation.unresolved).toBe(1);
  });
});

describe('repair', () => {
  it('waits for the end of the stage, is done once, and is not done for a good guess', () => {
    const { speculation, all, events } = speculating([BRANCH, WRONG]);
    for (const entry of all) speculation.resolve(entry, 5);
    expect(events).toEqual([]);
    during(5, 6, (cycle) => speculation.repair(cycle));
    expect(events).toEqual([['recover', 1, 5]]);
  });

  it.each([
    [0, 1],
    [1, 0],
  ])('is for the older of two mispredictions, found as %i and then %i', (...order) => {
    const { speculation, all, events } = speculating([WRONG, WRONG]);
    for (const index of order) speculation.resolve(all[index], 5);
    speculation.repair(5);
    expect(events).toEqual([['recover', 0, 5]]);
  });

  it.each([
    ['an older', [LOAD, WRONG], ['refetch', 0, 6, Wait.Replay]],
    ['a younger', [WRONG, LOAD], ['recover', 0, 5]],
  ])('of a branch and %s load that read too early is for the older alone', (_, program, expected) => {
    const { speculation, all, events } = speculating(program);
    speculation.resolve(all[program.indexOf(WRONG)], 5);
    speculation.replay(all[program.indexOf(LOAD)].record);
    speculation.repair(5);
    expect(events).toEqual([expected]);
  });

  it('can be left until commit, and fetch then starts in the cycle after', () => {
    const repaired = [];
    const policy = { repairsAtOnce: () => false, repaired: (_, cycle) => repaired.push(cycle) };
    const { speculation, all, events } = speculating([WRONG], { policy });
    speculation.resolve(all[0], 5);
    speculation.repair(5);
    expect([all[0].awaitsRepair, events]).toEqual([true, []]);
    speculation.repairAtCommit(all[0], 9);
    expect([all[0].awaitsRepair, events, repaired]).toEqual([false, [['recover', 0, 10]], [9]]);
  });

  it('trains the predictors on older branches and the offender, but not on one that it squashes', () => {
    const trained = [];
    const frontEnd = { trainsAtResolve: true, resolved: ({ sequence }) => trained.push(sequence) };
    const { speculation, all } = speculating([BRANCH, WRONG, BRANCH], { frontEnd });
    for (const entry of all) speculation.resolve(entry, 5);
    speculation.repair(5);
    expect(trained).toEqual([0, 1]);
  });

  it.each([
    [7, 6],
    [6, 7],
  ])('holds issue until both the policy (%i) and the registers (%i) are ready', (issueCycle, repairedCycle) => {
    const { speculation } = speculating([], { policy: { issueCycle: () => issueCycle }, registers: { repairedCycle } });
    expect(during(5, 7, (cycle) => speculation.isRecovering(cycle))).toEqual([true, true, false]);
  });
});

describe('what is held behind a branch', () => {
  it('is nothing on a machine that speculates', () => {
    expect(speculating([BRANCH, ADD]).heldIn(2)).toEqual([]);
  });

  it.each([0, 2])('is otherwise all that is younger, until %i cycles after it resolves', (settleCycles) => {
    const { speculation, all, heldIn } = speculating([ADD, BRANCH, BRANCH, ADD], { speculates: false, settleCycles });
    // Resolving within its execute cycle gains nothing here: the outcome counts from cycle 5.
    speculation.resolve(all[1], 4);
    expect(during(4 + settleCycles, 5 + settleCycles, heldIn)).toEqual([[2, 3], [3]]);
  });

  it('is nothing behind a direct jump that fetch has followed', () => {
    const jump = (predictedPc) => ({ ...JUMP, target: 64, recorded: { predictedPc } });
    expect(speculating([jump(64), ADD], { speculates: false }).heldIn(2)).toEqual([]);
    expect(speculating([jump(4), ADD], { speculates: false }).heldIn(2)).toEqual([1]);
  });

  it('stays held on a wrong path whose repair waits for commit', () => {
    const policy = { repairsAtOnce: () => false };
    const { speculation, all, heldIn } = speculating([WRONG, ADD], { speculates: false, policy });
    speculation.resolve(all[0], 5);
    expect(heldIn(8)).toEqual([1]);
  });

  it('is told to a memory unit that watches, each time that the boundary moves on or back', () => {
    const safe = [];
    const memory = { watchesBranches: true, branchSafe: (sequence) => safe.push(sequence) };
    const { speculation, all, heldIn } = speculating([ADD, BRANCH, ADD, ADD], { memory });
    during(2, 4, heldIn);
    speculation.resolve(all[1], 5);
    heldIn(5);
    speculation.discarded(3);
    expect(safe).toEqual([1, 4, 3]);
  });
});
