import { describe, expect, it } from 'vitest';
import { NEVER } from '../../../../plugins/contracts/index.js';
import { ResultWriter } from '../../../../plugins/cores/stations/result-writer.js';
import { ADD, BRANCH, LOAD, STORE } from '../../../support/instructions.js';
import { bench } from './harness.js';

/** Writes, in cycle 10, an instruction whose execution ended in 7. Returns what that did. */
function written(fields, usedBus, { broadcastsAtCommit = false, ...needs } = {}) {
  const entry = bench().issued(fields, { holdsStation: true }, { endCycle: 7 });
  const unit = { freeCycle: 0 };
  entry.holdUnit(unit, 1);
  const seen = { register: false, usable: NEVER, released: NEVER };
  new ResultWriter({
    registers: { broadcastsAtCommit, write: () => (seen.register = true) },
    operands: { broadcast: (_, cycle) => (seen.usable = cycle) },
    stations: { release: (_, cycle) => (seen.released = cycle) },
    ...{ storePath: { drains: () => false }, traps: { faults: () => false }, wakeupDelay: 1, writeToCommit: 2 },
    ...needs,
  }).write(entry, 10, usedBus);
  return { ...seen, write: entry.record.writeCycle, commitFrom: entry.commitFrom, unitFree: unit.freeCycle };
}

describe('a write', () => {
  it('on a bus fills the register, wakes consumers, and frees the station and the unit', () => {
    expect(written(ADD, true)).toEqual({
      register: true,
      write: 10,
      usable: 11,
      commitFrom: 12,
      released: 10,
      unitFree: 11,
    });
  });

  it('can be used in its own cycle with no wake-up delay, and later behind a load that wakes late', () => {
    expect(written(ADD, true, { wakeupDelay: 0 }).usable).toBe(10);
    expect(written(LOAD, true, { wakeupDelay: 0, loadReplay: { lateness: () => 1 } }).usable).toBe(11);
  });

  it('without a bus is dated from the end of execution, and may commit at once', () => {
    expect(written(BRANCH, false)).toMatchObject({ register: false, usable: NEVER, write: 8, commitFrom: 10 });
  });

  it('wakes nothing where results are broadcast at commit', () => {
    expect(written(ADD, true, { broadcastsAtCommit: true })).toMatchObject({ register: true, usable: NEVER });
  });

  it('that faults gives no value, and still frees the station', () => {
    const traps = { faults: () => true };
    expect(written(ADD, true, { traps })).toMatchObject({ register: false, usable: NEVER, write: NEVER, released: 10 });
  });

  it('leaves only a store that will drain in its station', () => {
    const storePath = { drains: () => true };
    expect([STORE, LOAD].map((fields) => written(fields, false, { storePath }).released)).toEqual([NEVER, 10]);
  });
});
