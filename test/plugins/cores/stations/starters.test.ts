import { describe, expect, it } from 'vitest';
import { NEVER, Wait } from '../../../../plugins/contracts/index.js';
import { Step } from '../../../../plugins/cores/stations/entry.js';
import {
  CheckInStation,
  NonSpeculative,
  ResolveAtStart,
  UnitStarter,
} from '../../../../plugins/cores/stations/starters.js';
import { ADD, BRANCH, LOAD, STORE } from '../../../support/instructions.js';
import { bench } from './harness.js';

/** One unit of latency 3, which is free from cycle 10. `events` are what the sinks saw. */
function starting() {
  const events = [];
  const needs = {
    selector: {
      findUnit: ({ record }, cycle) => (cycle >= 10 ? { latency: 3 } : void (record.startWait = Wait.Unit)),
      start: (_, placement) => events.push(placement === undefined ? 'no unit' : 'unit'),
    },
    execution: {
      compute: () => events.push('compute'),
      branch: (record) => (record.mispredicted = record.instruction.wrong === true),
    },
    finished: { addAfter: (_, lastCycle) => events.push(`ends ${lastCycle}`) },
  };
  const starter = new UnitStarter(needs, { tryStart: () => Wait.MemoryOrder });
  return { events, needs, starter, issued: bench().issued };
}

describe('a start on a unit', () => {
  it('does nothing while the unit is busy, and then computes and ends with its last execute cycle', () => {
    const { events, starter, issued } = starting();
    const add = issued(ADD);
    expect([starter.tryStart(add, 9), events.length]).toEqual([Wait.Unit, 0]);
    expect([starter.tryStart(add, 10), events]).toEqual([Wait.None, ['unit', 'compute', 'ends 12']]);
  });

  it('is left to the access path for a load', () => {
    const { events, starter, issued } = starting();
    expect([starter.tryStart(issued(LOAD, { step: Step.Access }), 10), events]).toEqual([Wait.MemoryOrder, []]);
  });

  it('lets a draining store retire in its last cycle in the unit, without a write stage', () => {
    const { events, starter, issued } = starting();
    const store = issued(STORE, { step: Step.Drain, retireFrom: NEVER });
    starter.tryStart(store, 10);
    expect([store.retireFrom, events]).toEqual([12, ['unit']]);
  });
});

describe('the policies around a start', () => {
  it('check a well-predicted branch in its station in one cycle, and send a mispredicted one to a unit', () => {
    const { events, needs, starter, issued } = starting();
    const checking = new CheckInStation(starter, needs);
    expect(checking.tryStart(issued(BRANCH), 5)).toBe(Wait.None);
    expect(checking.tryStart(issued({ ...BRANCH, wrong: true }), 5)).toBe(Wait.Unit);
    expect(events).toEqual(['no unit', 'ends 5']);
  });

  it('resolve a branch in the cycle in which it does start', () => {
    const { starter, issued } = starting();
    const cycles = [];
    const resolving = new ResolveAtStart(starter, { resolve: (_, cycle) => cycles.push(cycle) });
    const branch = issued(BRANCH, { unresolved: true });
    for (const cycle of [9, 10]) resolving.tryStart(branch, cycle);
    resolving.tryStart(issued(ADD), 11);
    expect(cycles).toEqual([10]);
  });

  it('keep what would be speculative off a free unit', () => {
    const { starter, issued } = starting();
    const guarded = new NonSpeculative(starter, { holdsBack: ({ sequence }) => sequence > 0 });
    expect([BRANCH, ADD].map((fields) => guarded.tryStart(issued(fields), 10))).toEqual([Wait.None, Wait.Branch]);
  });
});
