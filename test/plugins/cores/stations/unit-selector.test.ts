import { describe, expect, it } from 'vitest';
import { NEVER, Wait } from '../../../../plugins/contracts/index.js';
import { State, Step } from '../../../../plugins/cores/stations/entry.js';
import { UnitPorts } from '../../../../plugins/cores/stations/unit-ports.js';
import { UnitSelector } from '../../../../plugins/cores/stations/unit-selector.js';
import { WriteBookings } from '../../../../plugins/cores/stations/write-bookings.js';
import { ADD, DIVIDE, LOAD, MULTIPLY } from '../../../support/instructions.js';
import { bench, during, resources } from './harness.js';

/** In each cycle, every instruction that is ready and has not started is offered, oldest first. */
function offering(program, unitGroups, { stationGroups = {}, poolOptions = {}, wiring, ...needs } = {}) {
  const { loop, issued } = bench();
  const { units, stations } = resources(unitGroups, stationGroups, poolOptions);
  const all = program.map((fields) => {
    const [pool] = stations.byClass[fields.operationClass];
    const entry = issued(fields, { pool, state: State.Ready, readyCycle: 1, unhinderedCycle: 1 });
    pool?.take(entry, 0);
    return entry;
  });
  const ports = wiring && new UnitPorts({ attach() {}, used() {}, ...wiring }, units, stations.pools);
  const usual = { width: 8, hasSelectStage: false, holdsUntilWrite: false };
  const selector = new UnitSelector({ loop, units, stations, ports, ...usual, ...needs });
  const step = (cycle) => {
    selector.beginCycle();
    for (const entry of all.filter(({ state, readyCycle }) => state === State.Ready && readyCycle <= cycle)) {
      const placement = selector.findUnit(entry, cycle);
      if (placement !== undefined) selector.start(entry, placement, cycle);
    }
  };
  const column = (field) => all.map(({ record }) => record[field]);
  const starts = (first = 1, last = 20) => (during(first, last, step), column('startCycle'));
  return { all, selector, loop, column, starts };
}

const DIVIDER = { div: { latency: 5, pipelined: false } };

describe('the unit selector', () => {
  it('starts one a cycle on each pipelined unit', () => {
    const { starts, column } = offering([MULTIPLY, MULTIPLY, MULTIPLY], { mul: { count: 2, latency: 4 } });
    expect(starts()).toEqual([1, 1, 2]);
    expect(column('unit')).toEqual([0, 1, 0]);
    expect(column('startWait')).toEqual([Wait.None, Wait.None, Wait.Unit]);
  });

  it('keeps an unpipelined unit busy for its latency, and asks for the cycle in which it is free', () => {
    const { starts, loop } = offering([DIVIDE, DIVIDE], DIVIDER);
    starts(1, 1);
    expect(loop.asked).toEqual([2, 6]);
    expect(starts(2)).toEqual([1, 6]);
  });

  it('can hold such a unit until the result has been written', () => {
    const { starts, all } = offering([DIVIDE, DIVIDE], DIVIDER, { holdsUntilWrite: true });
    expect(starts(1, 8)).toEqual([1, NEVER]);
    all[0].releaseUnit(10);
    expect(starts(9)).toEqual([1, 10]);
  });

  it('holds an unpipelined memory unit for as long as the miss turns out to take', () => {
    const { starts, all, selector } = offering([LOAD, LOAD], { load: { latency: 2, pipelined: false } });
    for (const entry of all) entry.step = Step.Access;
    expect(starts(1, 5)).toEqual([1, NEVER]);
    selector.accessEnds(all[0], 12);
    expect(starts(6)).toEqual([1, 13]);
  });

  it('starts no more than its width, though units are free', () => {
    const { starts, column } = offering([ADD, ADD, ADD], { int: { count: 3 } }, { width: 2 });
    expect([starts(), column('startWait')[2]]).toEqual([[1, 1, 2], Wait.Issue]);
  });

  it.each([
    [false, [4, 1]],
    [true, [4, 4]],
  ])('with inOrder: %s, starts a late instruction and the next of its stations in %j', (inOrder, expected) => {
    const stationGroups = { int: { count: 2, inOrder } };
    const { starts, all } = offering([ADD, ADD], { int: { count: 2 } }, { stationGroups });
    all[0].readyCycle = 4;
    expect(starts()).toEqual(expected);
  });

  it('feeds from stations only the units of their own name', () => {
    const units = { left: { serves: ['int'] }, right: { serves: ['int'] } };
    const { starts, column } = offering([ADD, ADD], units, { stationGroups: { right: { count: 2, serves: ['int'] } } });
    expect(starts()).toEqual([1, 2]);
    expect(column('unit')).toEqual([1, 1]);
  });

  it('passes over a free unit to which there is no port', () => {
    const wiring = { reaches: (_, unit) => unit === 1 };
    const { starts, column } = offering([ADD, ADD], { int: { count: 2 } }, { wiring });
    expect(starts()).toEqual([1, 2]);
    expect(column('unit')).toEqual([1, 1]);
  });

  it('delays a start whose write cycle is booked', () => {
    const booked = new Set();
    const buses = {
      carries: () => true,
      canBook: (cycle) => !booked.has(cycle),
      book: (_, cycle) => booked.add(cycle),
    };
    const bookings = WriteBookings.of(undefined, buses, { reserves: true });
    const { starts, all, column } = offering([MULTIPLY, ADD], { mul: { latency: 3 } }, { bookings });
    // The multiply executes in 1 to 3 and writes in 4, as would an add that started in 3.
    all[1].readyCycle = 3;
    expect([starts(), column('startWait')[1], [...booked]]).toEqual([[1, 4], Wait.Bus, [4, 5]]);
  });

  it('divides the wait between the operand and the unit', () => {
    const { starts, all } = offering([DIVIDE, DIVIDE], DIVIDER, { hasSelectStage: true });
    all[1].readyCycle = 3;
    starts();
    expect(all[1].record).toMatchObject({ operandDelay: 3 - 1, startDelay: 6 - 3, readCycle: 5, startCycle: 6 });
  });

  it.each([
    ['write', true],
    ['dispatch', false],
  ])('under stationRelease: %s leaves holdsStation %s', (stationRelease, holds) => {
    const { starts, all } = offering([ADD], {}, { stationGroups: { int: {} }, poolOptions: { stationRelease } });
    expect([starts(), all[0].holdsStation]).toEqual([[1], holds]);
  });

  it('gives an address step to the address unit, and records the access after it as the memory stage', () => {
    const { starts, all } = offering([LOAD], { address: {}, load: { latency: 2 } });
    all[0].step = Step.Address;
    starts(1, 1);
    expect(all[0].record.unit).toBe(0);
    Object.assign(all[0], { step: Step.Access, state: State.Ready });
    starts(2, 2);
    expect(all[0].record).toMatchObject({ unit: 1, startCycle: 1, memoryCycle: 2 });
  });
});
