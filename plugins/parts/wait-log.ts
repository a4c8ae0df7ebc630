/**
 * Records why each instruction waits, and for whom. It does nothing until a timeline, a trace or a page asks, so a core tests
 * `active` before every call. What can be worked out afterwards is left out: lab/run/waits/ does that.
 */
import {
  Before,
  counts,
  Hold,
  type Holds,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  NEVER,
  Subject,
  Wait,
  type WaitRecord,
} from '../contracts/index.js';
import { HoldList } from './hold-list.js';
import type { Placement, Unit, UnitPool } from './unit-pool.js';

const NO_HOLDS: Holds = { items: [], length: 0 };

/** @onePerMachine */
export class WaitLog implements WaitRecord {
  /** @steady */
  active = false;
  readonly subjects: string[] = [];
  frontEndCycles = 0;
  commitCycles = 0;
  /** The subject of a wait for stores that have retired and have yet to reach the cache. */
  readonly storeBuffer = this.subject('store buffer');
  readonly resultBus = this.subject('result bus');
  readonly issueWidth = this.subject('issue width');

  private watchers = 0;
  private readonly unwanted = new Hold();
  /** By slot. */
  private lists: HoldList[] = [];
  /** By unit: the subject of its group, and the `id` of the last instruction to take it. */
  private readonly unitSubjects: number[];
  private readonly unitUsers: number[];
  /** By class, which several groups may serve. */
  private readonly classPlacements: readonly (readonly Placement[])[];
  private readonly classSubjects: number[];

  constructor(
    private readonly window: InstructionWindow,
    private readonly memory: MemoryOrder,
    { units, placements }: Pick<UnitPool, 'units' | 'placements'>,
  ) {
    this.classPlacements = placements;
    this.classSubjects = placements.map((all) =>
      this.subject([...new Set(all.map(({ unit }) => unit.group))].join(', ')),
    );
    this.unitSubjects = units.map(({ group }) => this.subject(group));
    this.unitUsers = counts(units.length, NEVER);
  }

  /** The number by which holds refer to a unit or buffer of this name. Call it as the core is built. */
  subject(name: string): number {
    if (!this.subjects.includes(name)) this.subjects.push(name);
    return Subject.FirstNamed + this.subjects.indexOf(name);
  }

  /** Starts recording. Call it before the first cycle. */
  watch(): WaitRecord {
    if (!this.active) this.lists = this.window.records.map(() => this.newList());
    this.active = ++this.watchers > 0;
    return this;
  }

  stop(): void {
    this.active = --this.watchers > 0;
  }

  /** For something that waits before it has a record. */
  newList(): HoldList {
    return new HoldList(this.unwanted);
  }

  of(record: InFlight): HoldList {
    const list = this.lists[record.slot];
    if (list.owner !== record.id) list.clear(record.id);
    return list;
  }

  /** Most instructions never wait, and this spares them a list. */
  ifAny(record: InFlight): HoldList | undefined {
    const list = this.lists[record.slot];
    return list.owner === record.id ? list : undefined;
  }

  /** Makes a list the record's, and returns an empty one in exchange. */
  give(record: InFlight, list: HoldList): HoldList {
    const spare = this.lists[record.slot];
    this.lists[record.slot] = list;
    list.owner = record.id;
    spare.clear(NEVER);
    return spare;
  }

  holdsOf(record: InFlight, cycle: number): Holds {
    const list = this.ifAny(record);
    if (list === undefined) return NO_HOLDS;
    list.extendTo(cycle);
    return list;
  }

  /** The instruction is held in `cycle`, and stays so until the next call or `release`. */
  hold(record: InFlight, before: Before, wait: Wait, cycle: number, subject: number = Subject.None): Hold {
    const list = this.of(record);
    if (wait === Wait.MemoryOrder) return this.holdAccess(list, record, before, cycle);
    return list.hold(before, wait, cycle, subject);
  }

  /** The memory unit has refused the access, and is asked why. */
  holdAccess(list: HoldList, access: InFlight, before: Before, cycle: number): Hold {
    const { memory } = this;
    if (access.faulted) return list.hold(before, Wait.Serialising, cycle);
    const hold = list.hold(before, memory.reasonForRefusal?.(access) ?? Wait.MemoryOrder, cycle);
    const blocker = memory.blockerOf?.(access);
    hold.name(blocker);
    if (hold.wait === Wait.DataMiss && blocker === undefined && hold.holderCount === 0) hold.subject = this.storeBuffer;
    return hold;
  }

  release(record: InFlight, cycle: number): void {
    this.ifAny(record)?.release(cycle);
  }

  /** Says when an access's miss ended, where that is not just before its `endCycle`. Only the first call counts. */
  missEnded(access: InFlight, until: number): void {
    const list = this.of(access);
    for (let index = 0; index < list.length; index++)
      if (list.items[index].before === Before.End && list.items[index].wait === Wait.DataMiss) return;
    list.waitedFirst(Before.End, Wait.DataMiss, until - access.missDelay, until);
  }

  /** The instruction has taken the unit. */
  uses(record: InFlight, unit: Unit): void {
    this.unitUsers[unit.index] = record.id;
  }

  /** The same by `id`. `NEVER` stands for an op that is no instruction of the program. */
  usedBy(id: number, unit: Unit): void {
    this.unitUsers[unit.index] = id;
  }

  /** Names the units of these that are busy in `cycle`, and their users. */
  nameUnits(hold: Hold, placements: readonly Placement[], cycle: number): void {
    hold.subject = this.unitSubjects[placements[0].unit.index];
    const isOneGroup = hold.subject === this.unitSubjects[placements[placements.length - 1].unit.index];
    for (let index = 0; !isOneGroup && index < this.classSubjects.length; index++)
      if (this.classPlacements[index] === placements) hold.subject = this.classSubjects[index];
    for (let index = 0; index < placements.length; index++) {
      const { unit } = placements[index];
      if (unit.freeCycle > cycle) hold.nameById(this.unitUsers[unit.index]);
    }
  }

  /** An operand that the instruction lacked when it entered the core can be used from `cycle`. */
  arrived(record: InFlight, operand: number, cycle: number): void {
    this.of(record).arrivals[operand] = cycle;
  }

  /**
   * The instruction could have taken its step in `from`, but for those of `operands`, a bit for each, that arrived later.
   * The last came in `until`.
   */
  awaitedOperands(record: InFlight, before: Before, operands: number, from: number, until: number): Hold {
    if (until <= from) return this.unwanted;
    const list = this.of(record);
    const hold = list.waitedFirst(before, Wait.Operand, from, until);
    for (let operand = 0; operand < 3; operand++)
      if ((operands & (1 << operand)) !== 0 && list.arrivals[operand] > from) hold.addOperand(record, operand);
    return hold;
  }

  /** The instruction leaves an in-order queue in `cycle`. From `earliest` until it was first held, it was behind `ahead`, an `id`. */
  leftQueue(record: InFlight, before: Before, earliest: number, cycle: number, ahead: number, queue: number): void {
    const list = this.of(record);
    list.release(cycle);
    list.waitedFirst(before, Wait.Behind, earliest, list.firstHeld(earliest, cycle), queue).nameById(ahead);
  }
}
