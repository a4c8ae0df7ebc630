/** Which op has each unit in each cycle of a schedule. */
import {
  classesNamed,
  type Op,
  OPERATION_CLASS_COUNT,
  OperationClass,
  scheduledLatencies,
  type TargetModel,
  timingOf,
} from '../../contracts/index.js';

/** A unit that can take a class, and the cycles for which that keeps it busy. */
interface Choice {
  readonly unit: number;
  readonly name: string;
  readonly group: string;
  readonly interval: number;
}

/** A target's units, by class. */
export class Resources {
  readonly latencies: number[];
  /** Empty for a class whose units are unlimited. */
  readonly choices: Choice[][] = Array.from({ length: OPERATION_CLASS_COUNT }, () => []);

  constructor(readonly target: TargetModel) {
    this.latencies = scheduledLatencies(target.units);
    const unlimited = new Set<OperationClass>();
    let unit = 0;
    for (const [groupName, group] of Object.entries(target.units)) {
      const classes = classesNamed(group.serves);
      if (group.count === 'unlimited') {
        for (const each of classes) unlimited.add(each);
        continue;
      }
      for (let number = 1; number <= group.count; number++, unit++) {
        const name = group.count === 1 ? groupName : `${groupName}${number}`;
        for (const each of classes) {
          const interval = Math.min(timingOf(group, each).interval, this.latencies[each]);
          this.choices[each].push({ unit, name, group: groupName, interval });
        }
      }
    }
    for (const each of unlimited) this.choices[each] = [];
  }

  /** The cycles until an op's result can be read. A branch's is its link. */
  latencyOf(op: Op): number {
    return op.branches ? 1 : this.latencies[op.operationClass];
  }

  /** The cycles until it has landed and left its unit. */
  settlingOf(op: Op): number {
    return Math.max(this.latencyOf(op), this.intervalOf(op));
  }

  /** The cycles from a taken branch to the issue of its target. */
  get branchCycles(): number {
    return this.target.exposesLatencies ? this.latencies[OperationClass.Jump] : this.target.fetchCycles + 1;
  }

  /** The most cycles for which it may keep a unit. */
  intervalOf({ operationClass }: Op): number {
    return this.choices[operationClass].reduce((longest, { interval }) => Math.max(longest, interval), 1);
  }
}

interface Row {
  issued: number;
  /** By unit. */
  readonly holders: (Op | undefined)[];
}

export class ReservationTable {
  private readonly rows: Row[] = [];

  /** With a `period`, cycles that are that far apart share a row, as they do in a pipelined loop. */
  constructor(
    private readonly resources: Resources,
    private readonly period = 0,
  ) {}

  /** Whether the op could issue in the cycle. Asking may move others to equivalent units, to make room. */
  hasRoom(op: Op, cycle: number): boolean {
    if (this.row(cycle).issued >= this.resources.target.issueWidth) return false;
    return this.resources.choices[op.operationClass].length === 0 || this.vacate(op, cycle, []) !== undefined;
  }

  firstRoom(op: Op, from: number): number {
    let cycle = from;
    while (!this.hasRoom(op, cycle)) cycle++;
    return cycle;
  }

  /** There must be room. */
  book(op: Op, cycle: number): void {
    this.row(cycle).issued++;
    const choice = this.vacate(op, cycle, []);
    if (choice !== undefined) this.hold(op, cycle, choice);
  }

  /** Takes back a booking. */
  cancel(op: Op, cycle: number): void {
    this.row(cycle).issued--;
    for (let busy = this.resources.intervalOf(op) - 1; busy >= 0; busy--) {
      const { holders } = this.row(cycle + busy);
      const unit = holders.indexOf(op);
      if (unit >= 0) holders[unit] = undefined;
    }
  }

  /** Finds a free unit for an op, or frees one along an augmenting path, since units may serve overlapping classes. */
  private vacate(op: Op, cycle: number, tried: number[]): Choice | undefined {
    const choices = this.resources.choices[op.operationClass];
    const free = choices.find((choice) => !tried.includes(choice.unit) && this.isFree(choice, cycle));
    if (free !== undefined) return free;
    const { holders } = this.row(cycle);
    for (const choice of choices) {
      const holder = holders[choice.unit];
      if (holder === undefined || holder.operationClass === op.operationClass || tried.includes(choice.unit)) continue;
      if (choice.interval > 1 || this.resources.intervalOf(holder) > 1) continue;
      tried.push(choice.unit);
      const elsewhere = this.vacate(holder, cycle, tried);
      if (elsewhere === undefined) continue;
      this.hold(holder, cycle, elsewhere);
      holders[choice.unit] = undefined;
      return choice;
    }
    return undefined;
  }

  private isFree({ unit, interval }: Choice, cycle: number): boolean {
    if (this.period > 0 && interval > this.period) return false;
    for (let busy = 0; busy < interval; busy++) if (this.row(cycle + busy).holders[unit] !== undefined) return false;
    return true;
  }

  private hold(op: Op, cycle: number, { unit, name, interval }: Choice): void {
    for (let busy = 0; busy < interval; busy++) this.row(cycle + busy).holders[unit] = op;
    if (this.resources.target.exposesLatencies) op.unit = name;
  }

  private row(cycle: number): Row {
    return (this.rows[this.period > 0 ? cycle % this.period : cycle] ??= { issued: 0, holders: [] });
  }
}
