/** Each built-in policy with no core around it. */
import { describe, expect, it } from 'vitest';
import { Composer } from '../../../kernel/index.js';
import { BRANCH_RECOVERY, COMMIT_POLICY, isKnown, RESULT_BUSES, STORE_PATH } from '../../../plugins/contracts/index.js';
import { ADD, BRANCH, instructionAt, JUMP, LOAD, STORE } from '../../support/instructions.js';
import { workspace } from '../../support/machines.js';

function build(kind, selection) {
  const composer = new Composer(workspace.registry);
  const policy = composer.build(kind, workspace.registry.resolve(kind.name, selection, 'policy'), 'policy');
  composer.release();
  return policy;
}

const recordOf = (fields, slot = 0) => ({ slot, route: fields.route, instruction: instructionAt(0, fields) });

describe('a store path', () => {
  it.each([
    // The cache is written in the unit, which nothing could take back.
    ['execute', { needsReorderBuffer: false, writesEarly: true, drains: false, unit: [true, true] }],
    // The unit only forms the address, unless an earlier step has done so.
    ['atCommit', { needsReorderBuffer: true, writesEarly: false, drains: false, unit: [true, false] }],
    // The unit is taken after commit instead.
    ['afterCommit', { needsReorderBuffer: true, writesEarly: false, drains: true, unit: [false, false] }],
  ])('%s answers %j', (name, { drains, unit, ...properties }) => {
    const path = build(STORE_PATH, name);
    const store = recordOf(STORE);
    expect(path).toMatchObject({ ...properties, mayDrain: drains });
    expect([path.drains(store), path.needsUnit(store, false), path.needsUnit(store, true)]).toEqual([drains, ...unit]);
  });
});

describe('result buses', () => {
  function attached(selection, reserves = false) {
    const buses = build(RESULT_BUSES, selection);
    buses.attach(8, 2, reserves);
    return buses;
  }

  /** Which of some results, each from a group of stations and in the slot of its place, get a bus in the cycle. */
  function granted(buses, cycle, groups) {
    buses.open(cycle);
    return groups.map((group, slot) => buses.take(recordOf(ADD, slot), group, cycle));
  }

  it.each(['shared', 'perPool'])('%s carry results and links, and branches and stores only if told to', (use) => {
    const all = [ADD, LOAD, { ...JUMP, destination: 1 }, BRANCH, STORE].map((fields) => recordOf(fields));
    const carried = (settings) => all.map((record) => attached({ use, ...settings }).carries(record));
    expect(carried({})).toEqual([true, true, true, false, false]);
    expect(carried({ carriesBranches: true })).toEqual([true, true, true, true, false]);
    expect(carried({ carriesStores: true })).toEqual([true, true, true, false, true]);
  });

  it('that are shared serve so many a cycle from any stations, and save none for later', () => {
    const buses = attached({ use: 'shared', count: 2 });
    expect(granted(buses, 1, [0])).toEqual([true]);
    expect(granted(buses, 2, [0, 0, 1])).toEqual([true, true, false]);
  });

  it('that are booked keep the cycle for the booker, even from one that asks first', () => {
    const buses = attached('shared', true);
    buses.book(recordOf(ADD, 1), 5);
    expect([4, 5, 6].map((cycle) => buses.canBook(cycle))).toEqual([true, false, true]);
    expect(granted(buses, 5, [0, 0])).toEqual([false, true]);
  });

  it('give a result that missed its booked cycle only what is left over', () => {
    const buses = attached('shared', true);
    buses.book(recordOf(ADD, 0), 5);
    buses.book(recordOf(ADD, 1), 6);
    expect(granted(buses, 6, [0, 0])).toEqual([false, true]);
    expect(granted(buses, 7, [0])).toEqual([true]);
  });

  it('for each pool serve one result of each a cycle, and any that had no station', () => {
    const buses = attached('perPool');
    expect(granted(buses, 1, [0, 0, 1, -1, -1])).toEqual([true, false, true, true, true]);
    expect(granted(buses, 2, [0])).toEqual([true]);
  });

  it('for each pool promise none, so that even two results are put in order', () => {
    expect(attached('perPool').open(1)).toBeLessThan(2);
  });
});

describe('branch recovery', () => {
  const branch = { sequence: 5 };
  const mayIssue = (policy, uncommitted) => isKnown(policy.issueCycle(uncommitted, 10), 10);

  it.each([
    ['execute', true, true],
    ['drain', true, false],
    ['commit', false, true],
  ])('%s: repairs at once: %s; issues before the branch has left: %s', (name, atOnce, issues) => {
    const policy = build(BRANCH_RECOVERY, name);
    expect([policy.repairsAtOnce(branch), policy.needsReorderBuffer]).toEqual([atOnce, !atOnce]);
    expect(mayIssue(policy, 0)).toBe(true);
    policy.repaired?.(branch, 10);
    expect([5, 6].map((uncommitted) => mayIssue(policy, uncommitted))).toEqual([issues, true]);
  });

  it('by draining stops waiting for a branch that is itself squashed, and only then', () => {
    const policy = build(BRANCH_RECOVERY, 'drain');
    policy.repaired(branch, 10);
    expect([6, 5].map((first) => (policy.squashed(first), mayIssue(policy, 3)))).toEqual([false, true]);
  });
});

describe('commit', () => {
  const endsAt = (policy, taken, positions) => positions.map((position) => policy.endsGroup({ taken }, position));

  it('from a reorder buffer ends a group at its width', () => {
    const policy = build(COMMIT_POLICY, { use: 'reorderBuffer', width: 3, entries: 8, writeToCommit: 2 });
    expect(endsAt(policy, true, [0, 1, 2])).toEqual([false, false, true]);
    expect(policy).toMatchObject({ reorderBuffer: { entries: 8 }, writeToCommit: 2, freesAtOnce: false });
  });

  it('without one has no width and takes no time', () => {
    const policy = build(COMMIT_POLICY, 'none');
    expect(endsAt(policy, true, [0, 255])).toEqual([false, false]);
    expect([policy.reorderBuffer, policy.writeToCommit]).toEqual([undefined, 0]);
  });

  it.each([{ use: 'reorderBuffer', width: 4 }, { use: 'none' }])(
    '%j can end at a taken branch and free at once',
    (base) => {
      const policy = build(COMMIT_POLICY, { ...base, takenBranchEndsGroup: true, entryReuse: 'sameCycle' });
      expect([...endsAt(policy, true, [0]), ...endsAt(policy, false, [0])]).toEqual([true, false]);
      expect(policy.freesAtOnce).toBe(true);
    },
  );
});
