/** The plain keys that stand for policies. */
import { describe, expect, it } from 'vitest';
import { parseSetting, resolveMachine } from '../../../lab/machine/resolve.js';
import { prepare, run, scenarioOf, workspace } from '../../support/machines.js';
import { machineWith } from './harness.js';

const LOOP = scenarioOf(`
     li x5, 2
  1: mul x6, x5, x5
     addi x5, x5, -1
     sw x5, 0(sp)
     li x8, 1
     lw x7, 0(sp)
     add x9, x7, x6
     beqz x8, 2f
     j 2f
  2: li x11, 3
     bnez x5, 1b
     add x12, x9, x6`);

const STATIONS = { stations: { int: { count: 8 }, mul: { count: 2 }, load: { count: 2 }, store: { count: 1 } } };

/** All that a run shows, but for the description of its machine. */
function outcome(core) {
  const simulation = prepare(LOOP, machineWith({ issueWidth: 4, ...core }, STATIONS), { timeline: true });
  simulation.runThrough(6);
  const tables = simulation.core.tables();
  simulation.runThrough();
  const { cycles, stats, timeline, registers } = simulation.finish();
  return { cycles, stats, timeline, registers, tables };
}

const BUFFERED = { commitWidth: 4 };
/** Early repair lets the right path be ready to commit together with a taken branch. */
const EARLY = { recovery: 'execute', buses: 4 };
const buffer = (settings) => ({ commit: { use: 'reorderBuffer', width: 4, ...settings } });

describe('a shorthand', () => {
  // The last of each row is what the machine has besides. It runs differently with only that, so the key is not idle.
  it.each([
    [{ storeWrite: 'afterCommit' }, { storePath: 'afterCommit' }, BUFFERED],
    [{ storeWrite: 'atCommit' }, { storePath: 'atCommit' }, { ...BUFFERED, addressStage: 'separate' }],
    [{ buses: 2 }, { resultBuses: { use: 'shared', count: 2 } }, {}],
    [{ buses: 'unlimited' }, { resultBuses: { use: 'shared', count: 'unlimited' } }, {}],
    [{ buses: 'perPool' }, { resultBuses: 'perPool' }, {}],
    [{ branchUsesBus: true }, { resultBuses: { use: 'shared', carriesBranches: true } }, {}],
    [{ storeUsesBus: true }, { resultBuses: { use: 'shared', carriesStores: true } }, {}],
    [{ recovery: 'execute' }, { branchRecovery: 'execute' }, BUFFERED],
    [{ recovery: 'drain' }, { branchRecovery: 'drain' }, {}],
    [{ commitWidth: 1 }, { commit: 'reorderBuffer' }, {}],
  ])('%j runs as %j', (short, long, rest) => {
    const expected = outcome({ ...rest, ...short });
    expect(outcome({ ...rest, ...long })).toEqual(expected);
    expect(outcome(rest)).not.toEqual(expected);
  });

  it.each([
    [{ commitWidth: 2 }, { width: 2 }],
    [{ reorderBufferEntries: 3 }, { entries: 3 }],
    [{ writeToCommit: 3 }, { writeToCommit: 3 }],
    [{ takenBranchEndsCommit: true }, { takenBranchEndsGroup: true }],
    [{ firstEntry: 0 }, { firstEntry: 0 }],
  ])('%j runs as a reorder buffer with %j', (short, settings) => {
    const expected = outcome({ ...EARLY, ...BUFFERED, ...short });
    expect(outcome({ ...EARLY, ...buffer(settings) })).toEqual(expected);
    expect(outcome({ ...EARLY, ...BUFFERED })).not.toEqual(expected);
  });

  it('for the reuse of entries runs as its policy where entries are short', () => {
    const expected = outcome({ ...BUFFERED, reorderBufferEntries: 2, entryReuse: 'sameCycle' });
    expect(outcome(buffer({ entries: 2, entryReuse: 'sameCycle' }))).toEqual(expected);
    expect(outcome(buffer({ entries: 2 })).cycles).toBeGreaterThan(expected.cycles);
  });

  it.each([
    [{}, { storePath: 'execute', resultBuses: 'shared', branchRecovery: 'execute', commit: 'none' }],
    [BUFFERED, { ...buffer({}), branchRecovery: 'commit' }],
  ])('that is left out of %j means %j', (short, long) => {
    expect(outcome(long)).toEqual(outcome(short));
  });
});

describe('a shorthand together with its policy', () => {
  const resolve = (machine, ...settings) => resolveMachine({ machine }, settings.map(parseSetting), workspace).config;

  it.each([
    ['storeWrite', 'execute', 'storePath', 'execute'],
    ['storeUsesBus', false, 'resultBuses', 'shared'],
    ['recovery', 'drain', 'branchRecovery', 'execute'],
    ['reorderBufferEntries', 8, 'commit', 'reorderBuffer'],
  ])('is refused in one description, even where they agree: %s: %s and %s', (key, value, policy, use) => {
    expect(() => resolve(machineWith({ [key]: value, [policy]: use }))).toThrow(
      `core.${key} is short for core.${policy}, which is set too. Remove one of them.`,
    );
  });

  it('gives way when it is inherited, and the policy starts from what it stood for', () => {
    const parent = machineWith({ commitWidth: 4, reorderBufferEntries: 8, buses: 2 });
    const { core } = resolve(parent, 'core.commit.width=2');
    expect(core).toMatchObject({ commit: { use: 'reorderBuffer', width: 2, entries: 8 }, buses: 2 });
    expect(Object.keys(core).filter((key) => ['commitWidth', 'writeToCommit'].includes(key))).toEqual([]);
  });

  it('is refused over an inherited policy, unless that is removed', () => {
    const parent = machineWith({ resultBuses: 'perPool' });
    expect(() => resolve(parent, 'core.buses=2')).toThrow('core.buses is short for core.resultBuses');
    expect(resolve(parent, 'core.buses=2', 'core.resultBuses=null').core.buses).toBe(2);
  });

  it('does not arise from resolving a resolved machine again', () => {
    const config = resolve('ooo', 'core.commit.width=2', 'core.resultBuses=perPool');
    expect(resolve(config)).toEqual(config);
  });
});

describe('a mix that cannot be built is explained in the keys that it was given by', () => {
  const split = { addressStage: 'splitStores', stationRelease: 'dispatch' };

  it.each([
    [
      { storeWrite: 'atCommit' },
      'without commitWidth there is no reorder buffer, and one is needed for storeWrite: atCommit.',
    ],
    [{ recovery: 'commit' }, 'one is needed for recovery: commit.'],
    [
      { commit: 'none', storePath: 'afterCommit' },
      'with this commit policy there is no reorder buffer, and one is needed for this storePath.',
    ],
    [{ branchRecovery: 'commit' }, 'one is needed for this branchRecovery.'],
    [{ stationRelease: 'dispatch' }, 'add a reorder buffer with commitWidth.'],
    [{ ...split, ...BUFFERED }, 'and storeWrite: atCommit.'],
    [{ ...split, ...BUFFERED, storeWrite: 'atCommit', reorderBufferEntries: 1 }, 'Raise reorderBufferEntries.'],
    [{ stationRelease: 'dispatch', ...BUFFERED, rename: 'station' }, 'or choose another rename.'],
    // A remedy that named the shorthand would be refused in its turn.
    [{ stationRelease: 'dispatch', commit: 'none' }, 'add a reorder buffer with commit: reorderBuffer.'],
    [{ ...split, ...BUFFERED, storePath: 'execute' }, 'and storePath: atCommit.'],
    [{ ...split, ...buffer({ entries: 1 }), storeWrite: 'atCommit' }, 'Raise commit.entries.'],
  ])('%j', (core, message) => {
    expect(() => run(LOOP, machineWith(core))).toThrow(message);
  });
});
