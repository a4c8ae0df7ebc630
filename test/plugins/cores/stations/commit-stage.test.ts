import { describe, expect, it } from 'vitest';
import { NEVER, someday } from '../../../../plugins/contracts/index.js';
import { CommitStage } from '../../../../plugins/cores/stations/commit-stage.js';
import { Step } from '../../../../plugins/cores/stations/entry.js';
import { ADD, BRANCH, STORE } from '../../../support/instructions.js';
import { bench, during, sequenceOf } from './harness.js';

/** `program` pairs each instruction with the first cycle in which it may commit. */
function committing(program, { width = 2, registers = {}, retiresPerCycle = Infinity, ...needs } = {}) {
  const { window, entries, loop, issued } = bench();
  const all = program.map(([fields, commitFrom]) => issued(fields, { commitFrom }));
  const sink = { retired: [], broadcast: [], released: [], ready: [], repaired: [], faults: [] };
  const note = (list) => (entry, cycle) => list.push([sequenceOf(entry), cycle]);
  const stage = new CommitStage({
    ...{ window, loop, entries },
    reorderBuffer: { head: 0, exists: true },
    policy: { endsGroup: (_, position) => position + 1 === width },
    storePath: { drains: () => false },
    registers: { commit: (_, cycle) => cycle, ...registers },
    operands: { broadcast: note(sink.broadcast) },
    stations: { release: note(sink.released) },
    ready: { add: (entry) => sink.ready.push(sequenceOf(entry)) },
    speculation: {
      repairAtCommit(entry, cycle) {
        note(sink.repaired)(entry, cycle);
        while (window.tail > sequenceOf(entry) + 1) window.pop();
      },
    },
    traps: { takeFault: ({ sequence }, cycle) => sink.faults.push([sequence, cycle]) },
    retirer: {
      retire(_, cycle) {
        window.head++;
        sink.retired.push(cycle);
        return sink.retired.filter((each) => each === cycle).length < retiresPerCycle;
      },
    },
    ...needs,
  });
  /** Returns each instruction's commit cycle so far. */
  const run = (first, last) => {
    during(first, last, (cycle) => stage.run(cycle));
    return all.map(({ record }) => record.commitCycle);
  };
  return { all, sink, loop, run };
}

const adds = (...cycles) => cycles.map((cycle) => [ADD, cycle]);

describe('the commit stage', () => {
  it('holds finished instructions behind an older one, and then commits and retires them at its width', () => {
    const { run, sink } = committing(adds(5, 1, 1, 1, 8));
    expect(run(1, 9)).toEqual([5, 5, 6, 6, 8]);
    expect(sink.retired).toEqual([5, 5, 6, 6, 8]);
  });

  it('asks only for the cycle in which the head may commit', () => {
    const { run, loop } = committing(adds(5, 3));
    run(1, 1);
    expect(loop.asked).toEqual([5]);
  });

  it('records no commit cycle on a machine with no reorder buffer', () => {
    const { run, sink } = committing(adds(2), { reorderBuffer: { head: 0, exists: false } });
    expect([run(1, 3), sink.retired]).toEqual([[NEVER], [2]]);
  });

  it('goes on committing while a write-back to the registers delays retirement, which stays in order', () => {
    const registers = { commit: ({ sequence }, cycle) => (sequence === 0 ? cycle + 3 : cycle) };
    const { run, sink } = committing(adds(1, 1, 1), { registers });
    expect(run(1, 5)).toEqual([1, 1, 2]);
    expect(sink.retired).toEqual([4, 4, 4]);
  });

  it('retires no more in a cycle once the retirer says so', () => {
    const { run, sink } = committing(adds(1, 1), { retiresPerCycle: 1 });
    expect(run(1, 3)).toEqual([1, 1]);
    expect(sink.retired).toEqual([1, 2]);
  });

  it.each([
    [{}, []],
    [{ broadcastsAtCommit: true }, [[0, 4]]],
    [{ parksResults: true }, [[0, 4]]],
  ])('with registers %j broadcasts a result that commits in cycle 3 as %j', (registers, expected) => {
    const { run, sink } = committing(adds(3), { registers });
    run(1, 4);
    expect(sink.broadcast).toEqual(expected);
  });

  it('repairs a misprediction as the branch commits, and commits none of the wrong path', () => {
    const { all, run, sink } = committing([[BRANCH, 3], ...adds(1)]);
    all[0].awaitsRepair = true;
    expect([run(1, 5), sink.repaired]).toEqual([[3, NEVER], [[0, 3]]]);
  });

  it('takes a fault only when all before it have retired, and commits nothing from it on', () => {
    const { all, run, sink } = committing(adds(1, 1, 1), { width: 4, registers: { commit: (_, cycle) => cycle + 2 } });
    all[1].record.faulted = true;
    // The first retires in cycle 3, after commit has looked at the second.
    expect([run(1, 4), sink.retired, sink.faults]).toEqual([[1, NEVER, NEVER], [3], [[1, 4]]]);
  });

  it('sends a store that drains to a unit in the next cycle, and frees its station only when that is over', () => {
    const { all, run, sink } = committing([[STORE, 2], ...adds(2)], { storePath: { drains: () => true } });
    all[0].holdsStation = true;
    expect([run(1, 4), sink.ready, sink.retired]).toEqual([[2, 2], [0], []]);
    expect(all[0]).toMatchObject({ step: Step.Drain, readyCycle: 3, retireFrom: someday(2) });
    all[0].retireFrom = 6;
    run(5, 7);
    expect([sink.retired, sink.released]).toEqual([[6, 6], [[0, 6]]]);
  });
});
