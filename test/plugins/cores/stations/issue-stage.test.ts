import { describe, expect, it } from 'vitest';
import { NEVER, Wait } from '../../../../plugins/contracts/index.js';
import { State, Step } from '../../../../plugins/cores/stations/entry.js';
import { IssuePolicies } from '../../../../plugins/cores/stations/issue-policies.js';
import { BranchLimit, EmptiestPool, ReadPorts } from '../../../../plugins/cores/stations/issue-rules.js';
import { IssueStage } from '../../../../plugins/cores/stations/issue-stage.js';
import { ADD, BRANCH, JUMP, LOAD, MULTIPLY, SERIAL, STORE } from '../../../support/instructions.js';
import { bench, during, resources, sequenceOf } from './harness.js';

/** The whole program waits at the stage's input. An instruction's `missing` says which operands it gets tags for. */
function issuing(program, { groups = {}, poolOptions = {}, ...needs } = {}) {
  const { window, entries, loop, fetch } = bench();
  const { stations } = resources({}, groups, poolOptions);
  const all = program.map(fetch);
  const sink = { ready: [], queued: [], branches: [], written: [], alone: [], refused: [] };
  const stage = new IssueStage({
    ...{ loop, entries, stations, width: 2, issueToExecute: 1 },
    intake: {
      get next() {
        return all[window.allocated]?.record;
      },
      admit(record, cycle) {
        window.allocated++;
        record.allocateCycle = cycle;
      },
      refuse: (record, wait) => (sink.refused.push(record.sequence), wait),
    },
    serial: { start: (record, ...cycles) => (sink.alone.push([record.sequence, ...cycles]), Wait.Serialising) },
    memory: { canAllocate: () => true, allocate: (record) => sink.queued.push(record.sequence) },
    reorderBuffer: { hasRoom: true },
    registers: { obstacle: () => Wait.None, allocate() {} },
    operands: { capture: (entry) => (entry.missing = entry.record.instruction.missing ?? 0) },
    ready: { add: (entry) => sink.ready.push(sequenceOf(entry)) },
    speculation: { isRecovering: () => false, add: (entry) => sink.branches.push(sequenceOf(entry)) },
    addressing: { firstStep: () => Step.Address },
    writer: { write: (entry, ...rest) => sink.written.push([sequenceOf(entry), ...rest]) },
    chooser: new EmptiestPool(),
    endsGroup: () => false,
    isSkipped: () => false,
    ...needs,
  });
  return {
    ...{ all, sink, stations, loop },
    run: (first, last = first) => during(first, last, (cycle) => stage.run(cycle)),
    cycles: () => all.map(({ record }) => record.allocateCycle),
  };
}

const rule = (one) => new IssuePolicies([], [one], []);

describe('an issue group', () => {
  it('is as wide as the stage, until the front end runs dry', () => {
    const { run, cycles, loop } = issuing([ADD, ADD, ADD, ADD, ADD]);
    expect(run(1, 4)).toEqual([Wait.None, Wait.None, Wait.Fetch, Wait.Fetch]);
    expect(cycles()).toEqual([1, 1, 2, 2, 3]);
    // The idle fourth cycle asks for no fifth.
    expect(new Set(loop.asked)).toEqual(new Set([2, 3, 4]));
  });

  it('ends behind a branch, which is blamed only if a place was left empty', () => {
    const endsGroup = ({ route }) => route === BRANCH.route;
    const { run, cycles } = issuing([BRANCH, ADD, BRANCH, ADD, ADD], { endsGroup });
    expect(run(1, 3)).toEqual([Wait.Branch, Wait.None, Wait.None]);
    expect(cycles()).toEqual([1, 2, 2, 3, 3]);
  });

  it('is empty while a squash is being repaired', () => {
    const { run, cycles } = issuing([ADD, ADD], { speculation: { isRecovering: (cycle) => cycle < 3 } });
    expect(run(1, 3)).toEqual([Wait.Misprediction, Wait.Misprediction, Wait.None]);
    expect(cycles()).toEqual([3, 3]);
  });

  it('hands over an instruction that runs alone, and takes nothing behind it', () => {
    const { run, cycles, sink } = issuing([ADD, SERIAL, ADD], { width: 4, issueToExecute: 2 });
    expect(run(7)).toEqual([Wait.Serialising]);
    expect(sink.alone).toEqual([[1, 7, 9]]);
    expect(cycles()).toEqual([7, NEVER, NEVER]);
  });

  it('counts as full, and refuses nothing, when a filter finds it too narrow', () => {
    const policies = new IssuePolicies([{ fits: (_, position) => position === 0 }], [], []);
    const { run, cycles, sink } = issuing([ADD, ADD, ADD], { policies });
    expect(run(1, 2)).toEqual([Wait.None, Wait.None]);
    expect([cycles(), sink.refused]).toEqual([[1, 2, NEVER], []]);
  });

  it('shares its read ports, of which x0 and floating-point registers take no integer ones', () => {
    const [two, one] = [
      { ...ADD, source1: 1, source2: 2 },
      { ...ADD, source1: 1, source3: 33 },
    ];
    const { run, cycles } = issuing([two, one, one, two], { width: 4, policies: rule(new ReadPorts(3, 3)) });
    expect(run(1, 2)).toEqual([Wait.RegisterPort, Wait.Fetch]);
    expect(cycles()).toEqual([1, 1, 2, 2]);
  });

  it('stops at a conditional branch too many, but not at a direct jump', () => {
    const { run, cycles } = issuing([JUMP, BRANCH], { policies: rule(new BranchLimit(2, { unresolved: 2 })) });
    expect(run(1)).toEqual([Wait.Branch]);
    expect(cycles()).toEqual([1, NEVER]);
  });
});

describe('the want of a resource', () => {
  it.each([
    ['nextCycle', 4],
    ['sameCycle', 3],
  ])('holds all behind, until a station released in cycle 3 is reused (%s) in cycle %i', (stationReuse, cycle) => {
    const { run, cycles, stations, all } = issuing([MULTIPLY, MULTIPLY, ADD], {
      groups: { mul: { count: 1 } },
      poolOptions: { stationReuse },
    });
    expect(run(1, 2)).toEqual([Wait.Station, Wait.Station]);
    stations.release(all[0], 3);
    run(3, 4);
    expect(cycles()).toEqual([1, cycle, cycle]);
  });

  it('is avoided by taking the emptiest of the groups that serve a class', () => {
    const group = { count: 2, serves: ['int'] };
    const { run, all } = issuing([ADD, ADD, ADD], { groups: { left: group, right: group }, width: 3 });
    run(1);
    expect(all.map(({ stationName }) => stationName)).toEqual(['left1', 'right1', 'left2']);
  });

  // Each row lacks all that the rows below it lack, so the order of the search decides what is blamed.
  it.each([
    ['a station', Wait.Station],
    ['a rename register', Wait.RenameRegister],
    ['a reorder-buffer entry', Wait.ReorderBuffer],
    ['a place in the load queue', Wait.MemoryQueue],
    ['a second way into its stations', Wait.SameUnit],
  ])('is blamed on %s before anything later', (_, wait) => {
    const order = [Wait.Station, Wait.RenameRegister, Wait.ReorderBuffer, Wait.MemoryQueue];
    const lacks = (what) => order.includes(wait) && order.indexOf(what) >= order.indexOf(wait);
    const { run, sink, stations, cycles } = issuing([LOAD], {
      groups: { load: { count: lacks(Wait.Station) ? 1 : 2 } },
      poolOptions: { onePerStationGroup: !lacks(Wait.Station) },
      registers: { obstacle: () => (lacks(Wait.RenameRegister) ? Wait.RenameRegister : Wait.None) },
      reorderBuffer: { hasRoom: !lacks(Wait.ReorderBuffer) },
      memory: { canAllocate: () => !lacks(Wait.MemoryQueue) },
    });
    stations.pools[0].take({}, 1);
    expect(run(1)).toEqual([wait]);
    expect([cycles(), sink.refused, stations.pools[0].occupancy(1)]).toEqual([[NEVER], [0], 1]);
  });

  it('does not hold an add for a full load queue', () => {
    const { run, cycles } = issuing([ADD, LOAD], { memory: { canAllocate: () => false } });
    run(1);
    expect(cycles()).toEqual([1, NEVER]);
  });
});

describe('an instruction that issues', () => {
  it('is ready only if it has every operand, and not before issueToExecute', () => {
    const program = [0b000, 0b001, 0b010, 0b100].map((missing) => ({ ...ADD, missing }));
    const { run, sink, all } = issuing(program, { width: 4, issueToExecute: 3 });
    run(5);
    expect([sink.ready, all[0].readyCycle, all[1].state]).toEqual([[0], 8, State.Waiting]);
  });

  it('needs only its base to be ready, if it is a store', () => {
    const { run, sink, all } = issuing([0b10, 0b01].map((missing) => ({ ...STORE, missing })));
    run(1);
    expect([sink.ready, sink.queued, all[0].step]).toEqual([[0], [0, 1], Step.Address]);
  });

  it('reads its sources before it renames its destination, so that it cannot await itself', () => {
    const events = [];
    issuing([ADD], {
      operands: { capture: () => events.push('read') },
      registers: { obstacle: () => Wait.None, allocate: () => events.push('rename') },
    }).run(1);
    expect(events).toEqual(['read', 'rename']);
  });

  it('opens a speculation if it is a branch or jump', () => {
    const { run, sink } = issuing([ADD, BRANCH, LOAD, JUMP], { width: 4 });
    run(1);
    expect(sink.branches).toEqual([1, 3]);
  });

  it('takes no station, unit or bus if it is skipped', () => {
    const isSkipped = ({ sequence }) => sequence === 1;
    const { run, sink, cycles } = issuing([ADD, ADD], { groups: { int: { count: 1 } }, isSkipped });
    run(4);
    expect([cycles(), sink.ready, sink.written]).toEqual([[4, 4], [0], [[1, 5, false]]]);
  });
});
