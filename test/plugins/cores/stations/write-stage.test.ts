import { describe, expect, it } from 'vitest';
import { Wait } from '../../../../plugins/contracts/index.js';
import { EntryList } from '../../../../plugins/cores/stations/entry-list.js';
import { State, Step } from '../../../../plugins/cores/stations/entry.js';
import { WriteStage } from '../../../../plugins/cores/stations/write-stage.js';
import { ADD, BRANCH, LOAD } from '../../../support/instructions.js';
import { bench, during, OLDEST_FIRST, sequenceOf } from './harness.js';

/** `count` buses carry whatever has a destination. */
function writing(program, { count = 1, ...needs } = {}) {
  const { entries, loop, issued } = bench();
  const all = program.map((fields) => issued(fields, { state: State.Executing, unresolved: fields === BRANCH }));
  const finished = new EntryList(entries.bySlot);
  const sink = { onBus: [], resolved: [], addresses: [] };
  let [left, written] = [0, []];
  const stage = new WriteStage({
    ...{ loop, finished, arbitration: OLDEST_FIRST, alwaysArbitrates: false },
    buses: {
      open: () => (left = count),
      carries: ({ instruction }) => instruction.destination !== 0,
      take: () => left-- > 0,
    },
    writer: {
      write(entry, _, usedBus) {
        written.push(sequenceOf(entry));
        if (usedBus) sink.onBus.push(sequenceOf(entry));
      },
    },
    accesses: { addressFormed: (entry, cycle) => sink.addresses.push([sequenceOf(entry), cycle]) },
    speculation: { resolve: (entry, cycle) => sink.resolved.push([sequenceOf(entry), cycle]) },
    ...needs,
  });
  return {
    ...{ all, sink, loop },
    finish: (...sequences) => sequences.forEach((sequence) => finished.push(all[sequence])),
    /** For each cycle, those that were written in it. */
    run: (first, last = first) => during(first, last, (cycle) => ((written = []), stage.run(cycle), written)),
  };
}

describe('the write stage', () => {
  it('gives one bus to the oldest, and charges the others for each cycle that they wait', () => {
    const { all, finish, run, loop } = writing([ADD, ADD, ADD]);
    finish(2, 0, 1);
    expect(run(5, 8)).toEqual([[0], [1], [2], []]);
    expect(all.map(({ record }) => record.writeDelay)).toEqual([0, 1, 2]);
    expect(all.map(({ record }) => record.writeWait)).toEqual([Wait.None, Wait.Bus, Wait.Bus]);
    expect(loop.asked).toEqual([6, 7, 8]);
  });

  it('lets an older newcomer pass a result that is waiting', () => {
    const { finish, run } = writing([ADD, ADD, ADD]);
    finish(1, 2);
    run(5);
    finish(0);
    expect(run(6, 7)).toEqual([[0], [2]]);
  });

  it('follows the arbitration, and tells it only of those that got a bus', () => {
    const granted = [];
    const arbitration = { priority: ({ sequence }) => -sequence, granted: ({ sequence }) => granted.push(sequence) };
    const { finish, run } = writing([ADD, ADD, ADD, BRANCH], { count: 2, arbitration });
    finish(0, 1, 2, 3);
    expect(run(5, 6)).toEqual([[3, 2, 1], [0]]);
    expect(granted).toEqual([2, 1, 0]);
  });

  it('writes a branch with no result though the bus is taken', () => {
    const { finish, run, sink } = writing([ADD, BRANCH]);
    finish(0, 1);
    expect([run(5), sink.onBus]).toEqual([[[0, 1]], [0]]);
  });

  it('resolves a call as it finishes, and only once, while its link waits for the bus', () => {
    const { all, finish, run, sink } = writing([ADD, { ...BRANCH, destination: 1 }]);
    all[1].unresolved = true;
    finish(0, 1);
    expect(run(5, 6)).toEqual([[0], [1]]);
    expect(sink.resolved).toEqual([[1, 5]]);
  });

  it('sends the end of an address step on to its access, and leaves the bus to others', () => {
    const { all, finish, run, sink } = writing([LOAD, ADD]);
    all[0].step = Step.Address;
    finish(0, 1);
    expect(run(5, 6)).toEqual([[1], []]);
    expect(sink.addresses).toEqual([[0, 5]]);
  });

  it('writes in order of age where that matters, even with buses for all', () => {
    const { finish, run } = writing([ADD, ADD], { count: 2, alwaysArbitrates: true });
    finish(1, 0);
    expect(run(5)).toEqual([[0, 1]]);
  });

  it('holds a result that the registers cannot take yet, but frees its unit and the bus', () => {
    const order = { mayWrite: ({ sequence }, cycle) => sequence !== 0 || cycle >= 7 };
    const { all, finish, run } = writing([ADD, ADD], { order });
    const unit = { freeCycle: 0 };
    all[0].holdUnit(unit, 1);
    finish(0, 1);
    expect(run(5, 7)).toEqual([[1], [], [0]]);
    expect([unit.freeCycle, all[0].record.writeWait]).toEqual([6, Wait.Issue]);
  });
});
