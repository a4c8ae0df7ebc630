/** What each policy does to a core's cycles, whether it is built in or comes from outside. */
import { describe, expect, it } from 'vitest';
import { definePlugin, integer } from '../../../kernel/index.js';
import { builtInPlugins } from '../../../lab/machine/built-in-plugins.js';
import { BRANCH_RECOVERY, COMMIT_POLICY, RESULT_BUSES, STORE_PATH } from '../../../plugins/contracts/index.js';
import { column, machineWith, MISPREDICTION, THREE_ADDS } from './harness.js';

describe('a built-in policy', () => {
  it.each([
    [1, [3, 4, 5]],
    [2, [3, 3, 4]],
    ['unlimited', [3, 3, 3]],
  ])('of %s shared buses writes three results that finish together in %j', (count, cycles) => {
    const machine = machineWith({ issueWidth: 3, resultBuses: { use: 'shared', count } });
    expect(column(THREE_ADDS, machine, 'write')).toEqual(cycles);
  });

  it('of a bus for each pool delays only the second result of one pool', () => {
    const stations = { left: { count: 2, serves: ['increment'] }, right: { count: 2, serves: ['logic'] } };
    const machine = machineWith({ issueWidth: 3, resultBuses: 'perPool' }, { stations });
    expect(column('li x5, 1\n li x6, 2\n ori x7, x0, 3', machine, 'write')).toEqual([3, 4, 3]);
  });

  // The branch resolves in cycle 2, but commits with the multiply in 8.
  it.each([
    [false, 3],
    [true, 9],
  ])(
    'of recovery at commit with verifiesAtCommit %s holds what must not be speculative until %i',
    (verifies, cycle) => {
      const branchRecovery = { use: 'commit', verifiesAtCommit: verifies };
      const machine = machineWith({ issueWidth: 3, commitWidth: 2, speculate: false, branchRecovery });
      expect(column('mul x5, x6, x6\n bnez x0, end\n li x7, 1\n end:', machine, 'start')[2]).toBe(cycle);
    },
  );

  // The multiply and the branch commit in 8. Either later policy lets issue go on in the cycle after that.
  it.each([
    ['execute', 4],
    ['drain', 9],
    ['commit', 9],
  ])('of recovery at %s issues the right path in cycle %i', (branchRecovery, cycle) => {
    expect(column(MISPREDICTION, machineWith({ commitWidth: 2, branchRecovery }), 'allocate')).toEqual([1, 2, cycle]);
  });

  // With two stages all is two cycles later. Draining hides them, because it fetches while it waits.
  it.each([
    ['execute', 6 + 2],
    ['drain', 11],
    ['commit', 11 + 2],
  ])('of recovery at %s, behind a front end, issues the right path in cycle %i', (branchRecovery, cycle) => {
    const machine = machineWith({ frontEnd: 2, commitWidth: 2, branchRecovery });
    expect(column(MISPREDICTION, machine, 'allocate')).toEqual([3, 4, cycle]);
  });

  it.each([
    [{ width: 1 }, [4, 5, 6]],
    [{ width: 2 }, [4, 4, 5]],
    [{ width: 3, writeToCommit: 0 }, [3, 3, 3]],
    // With one entry, each issues in the cycle after the last one's commit, or in that cycle, and takes three more.
    [{ entries: 1 }, [4, 8, 12]],
    [{ entries: 1, entryReuse: 'sameCycle' }, [4, 7, 10]],
  ])('of a reorder buffer with %j commits in %j', (settings, cycles) => {
    const machine = machineWith({ issueWidth: 3, buses: 3, commit: { use: 'reorderBuffer', ...settings } });
    expect(column(THREE_ADDS, machine, 'commit')).toEqual(cycles);
  });
});

describe('an outside policy', () => {
  const outside = (kind, name, create, parameters = {}) => ({
    registry: builtInPlugins().add(definePlugin({ kind, name, summary: name, parameters, create })),
  });

  it('can run the bus at half the clock', () => {
    const options = outside(RESULT_BUSES, 'halfRate', () => {
      let free = false;
      return {
        ...{ attach() {}, book() {}, carries: () => true, canBook: () => true },
        open: (cycle) => Number((free = cycle % 2 === 0)),
        take: () => free && !(free = false),
      };
    });
    // They are ready to write in 3, 4 and 5.
    expect(column(THREE_ADDS, machineWith({ resultBuses: 'halfRate' }), 'write', options)).toEqual([4, 6, 8]);
  });

  it('can charge for restoring a checkpoint, by a parameter of its own', () => {
    const cycles = integer({ default: 1, min: 0, max: 99, description: 'The time that it takes.' });
    const create = ({ cycles }) => {
      let restored = 0;
      return {
        ...{ needsReorderBuffer: false, repairsAtOnce: () => true, issueCycle: () => restored },
        repaired: (_, cycle) => (restored = cycle + cycles),
      };
    };
    const options = outside(BRANCH_RECOVERY, 'checkpoint', create, { cycles });
    const machine = machineWith({ branchRecovery: { use: 'checkpoint', cycles: 20 } });
    expect(column(MISPREDICTION, machine, 'allocate', options)).toEqual([1, 2, 4 + 20]);
  });

  it('can commit any number up to the first that writes a register', () => {
    const options = outside(COMMIT_POLICY, 'onePort', () => ({
      ...{ reorderBuffer: { entries: 8, firstEntry: 1 }, writeToCommit: 1, freesAtOnce: false },
      endsGroup: ({ instruction }) => instruction.destination !== 0,
    }));
    const machine = machineWith({ issueWidth: 5, commit: 'onePort' });
    // All have been written when the multiply commits.
    const source = 'mul x5, x6, x7\n nop\n nop\n li x8, 1\n li x9, 1';
    expect(column(source, machine, 'commit', options)).toEqual([8, 9, 9, 9, 10]);
  });

  it('can drain only byte stores, which then keep their station', () => {
    const isByte = ({ instruction }) => instruction.accessBytes === 1;
    const options = outside(STORE_PATH, 'bytesLate', () => ({
      ...{ needsReorderBuffer: true, writesEarly: false, mayDrain: true },
      ...{ needsUnit: (store) => !isByte(store), drains: isByte },
    }));
    const machine = machineWith({ commitWidth: 1, storePath: 'bytesLate' }, { stations: { store: { count: 1 } } });
    const behind = (store) =>
      column(`mul x5, x6, x7\n ${store} x0, 0(sp)\n sw x0, 8(sp)`, machine, 'allocate', options);
    // A word executes in 3 and 4, and gives up its station in 5.
    expect(behind('sw')).toEqual([1, 2, 6]);
    // A byte commits behind the multiply in 9, and is in the unit in 10 and 11.
    expect(behind('sb')).toEqual([1, 2, 12]);
  });
});
