/**
 * Iterative modulo scheduling: one placement of a loop's ops that can be
 * started again every `interval` cycles. The op with the longest way still to go is placed first. One that finds no unit
 * takes another's, one that comes too late for its successors displaces them, and the displaced are placed again.
 */
import type { Op } from '../../contracts/index.js';
import { ReservationTable, type Resources } from '../regions/reservation-table.js';
import { type Delay, satisfy } from './bounds.js';

/** How many times an op may be placed, on average, before the interval is given up. */
const PLACINGS_PER_OP = 8;

export class ModuloSchedule {
  /** By op, from the start of its iteration. */
  readonly cycles: number[];
  private readonly placed: boolean[];
  private readonly table: ReservationTable;
  private readonly before: Delay[][];
  private readonly after: Delay[][];

  private constructor(
    private readonly ops: readonly Op[],
    delays: readonly Delay[],
    private readonly resources: Resources,
    readonly interval: number,
  ) {
    this.cycles = ops.map(() => 0);
    this.placed = ops.map(() => false);
    this.table = new ReservationTable(resources, interval);
    this.before = ops.map(() => []);
    this.after = ops.map(() => []);
    for (const delay of delays) {
      if (delay.from === delay.to) continue;
      this.before[delay.to].push(delay);
      this.after[delay.from].push(delay);
    }
  }

  /** Also gives each op its unit. Undefined if no schedule is found. */
  static find(
    ops: readonly Op[],
    delays: readonly Delay[],
    resources: Resources,
    interval: number,
  ): ModuloSchedule | undefined {
    const [floors, heights] = [ops.map(() => 0), ops.map(() => 0)];
    if (satisfy(floors, delays, interval) !== undefined) return undefined;
    satisfy(heights, delays.map((delay) => ({ ...delay, from: delay.to, to: delay.from })).reverse(), interval);
    const order = [...ops.keys()].sort((a, b) => heights[b] - heights[a]);
    const schedule = new ModuloSchedule(ops, delays, resources, interval);
    const tried = ops.map(() => -1);
    for (let budget = PLACINGS_PER_OP * ops.length; budget > 0; budget--) {
      const next = order.find((index) => !schedule.placed[index]);
      if (next === undefined) return schedule;
      if (!schedule.force(next, floors[next], tried[next])) return undefined;
      tried[next] = schedule.cycles[next];
    }
    return undefined;
  }

  /** Moves an op as early as its predecessors and the units allow. */
  advance(index: number): void {
    this.shift(index, this.earliest(index, 0), 1);
  }

  /** Moves an op as late as its successors and the units allow. */
  postpone(index: number): void {
    const limits = this.after[index].map((delay) => this.cycles[delay.to] - this.gapOf(delay));
    if (limits.length > 0) this.shift(index, Math.min(...limits), -1);
  }

  /** Books one more op, which depends on none, in the first free slot from that of another. Returns how much later it is. */
  squeezeIn(op: Op, after: number): number | undefined {
    for (let wait = 0; wait < this.interval; wait++) {
      if (!this.table.hasRoom(op, this.cycles[after] + wait)) continue;
      this.table.book(op, this.cycles[after] + wait);
      return wait;
    }
    return undefined;
  }

  private shift(index: number, from: number, direction: number): void {
    const old = this.cycles[index];
    if (from === old) return;
    this.remove(index);
    let cycle = from;
    while (cycle !== old && !this.table.hasRoom(this.ops[index], cycle)) cycle += direction;
    this.place(index, cycle);
  }

  private force(index: number, floor: number, lastTried: number): boolean {
    const { table, interval } = this;
    const op = this.ops[index];
    const earliest = this.earliest(index, floor);
    let cycle = earliest;
    while (cycle < earliest + interval && !table.hasRoom(op, cycle)) cycle++;
    if (cycle === earliest + interval) {
      // Never the same cycle twice running, or two ops would displace each other for ever.
      cycle = Math.max(earliest, lastTried + 1);
      for (const rival of this.rivalsOf(op, cycle)) if (!table.hasRoom(op, cycle)) this.remove(rival);
      if (!table.hasRoom(op, cycle)) return false;
    }
    this.place(index, cycle);
    for (const delay of this.after[index])
      if (this.placed[delay.to] && this.cycles[delay.to] < cycle + this.gapOf(delay)) this.remove(delay.to);
    return true;
  }

  /** The ops that may be in the way: first those that want the same units, and then any that issue in that row. */
  private rivalsOf(op: Op, cycle: number): number[] {
    const { resources, interval, ops } = this;
    const units = resources.choices[op.operationClass].map(({ unit }) => unit);
    const placed = [...ops.keys()].filter((index) => this.placed[index]).reverse();
    const cyclesAfter = (index: number): number => modulo(this.cycles[index] - cycle, interval);
    const clashes = (index: number): boolean =>
      resources.choices[ops[index].operationClass].some(({ unit }) => units.includes(unit)) &&
      (cyclesAfter(index) < resources.intervalOf(op) ||
        interval - cyclesAfter(index) < resources.intervalOf(ops[index]));
    return [...new Set([...placed.filter(clashes), ...placed.filter((index) => cyclesAfter(index) === 0)])];
  }

  private earliest(index: number, floor: number): number {
    return this.before[index].reduce(
      (cycle, delay) =>
        this.placed[delay.from] ? Math.max(cycle, this.cycles[delay.from] + this.gapOf(delay)) : cycle,
      floor,
    );
  }

  private gapOf({ latency, distance }: Delay): number {
    return latency - distance * this.interval;
  }

  private place(index: number, cycle: number): void {
    this.table.book(this.ops[index], cycle);
    this.cycles[index] = cycle;
    this.placed[index] = true;
  }

  private remove(index: number): void {
    this.table.cancel(this.ops[index], this.cycles[index]);
    this.placed[index] = false;
  }
}

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}
