/**
 * Results on their way to the registers. They are filed by the schedule's own time, which stands still while the core is
 * frozen: one that was posted for a cycle of the kernel would land too soon, and a reader of the old value would miss it.
 */
import { TagbusError } from '../../../kernel/index.js';
import {
  counts,
  MAX_LATENCY,
  NEVER,
  type Op,
  OP_REGISTER_COUNT,
  type Slot,
  type ValueFile,
} from '../../contracts/index.js';
import type { OpDatapath } from '../scheduled/op-datapath.js';

/** A power of two above any latency. */
export const HORIZON = 1 << Math.ceil(Math.log2(MAX_LATENCY + 1));
const CAPACITY = 1024;

export class Result {
  register = 0;
  invalid = false;
  /** See `OpDatapath.notes`. */
  note = 0;
  /** For a load: the first cycle of the kernel in which its value is there. */
  readyCycle = 0;
  op: Op | undefined = undefined;
  next: Result | undefined = undefined;

  constructor(readonly slot: Slot) {}
}

/** @onePerMachine */
export class ResultsInFlight {
  count = 0;
  /** By time, modulo the horizon: a list of those that land then. */
  private readonly due = new Array<Result | undefined>(HORIZON).fill(undefined);
  private readonly landedAt = counts(OP_REGISTER_COUNT, NEVER);
  private spare: Result | undefined = undefined;

  constructor(
    private readonly values: ValueFile,
    private readonly datapath: OpDatapath,
    private readonly collide: (result: Result) => never,
  ) {
    const first = values.allocate(CAPACITY);
    for (let index = 0; index < CAPACITY; index++) this.recycle(new Result(first + index));
  }

  /** A place for a value that is to be in `register` from `time` on. */
  post(op: Op, register: number, time: number): Result {
    const result = this.spare;
    if (result === undefined)
      throw new TagbusError(`The schedule has more than ${CAPACITY} results in flight. Shorten the latencies.`);
    this.spare = result.next;
    result.op = op;
    result.register = register;
    result.invalid = false;
    result.readyCycle = 0;
    result.next = this.due[time & (HORIZON - 1)];
    this.due[time & (HORIZON - 1)] = result;
    this.count++;
    return result;
  }

  /** The first cycle of the kernel in which all that are due at `time` can land. */
  readyCycle(time: number): number {
    let cycle = 0;
    for (let result = this.due[time & (HORIZON - 1)]; result !== undefined; result = result.next)
      if (result.readyCycle > cycle) cycle = result.readyCycle;
    return cycle;
  }

  isDue(result: Result, time: number): boolean {
    for (let due = this.due[time & (HORIZON - 1)]; due !== undefined; due = due.next) if (due === result) return true;
    return false;
  }

  land(time: number): void {
    const { datapath, due, landedAt } = this;
    const entry = time & (HORIZON - 1);
    for (let result = due[entry]; result !== undefined; result = due[entry]) {
      const { register } = result;
      if (landedAt[register] === time) this.collide(result);
      landedAt[register] = time;
      this.values.copy(result.slot, datapath.base + register);
      datapath.invalid[register] = result.invalid ? 1 : 0;
      datapath.notes[register] = result.note;
      due[entry] = result.next;
      this.count--;
      this.recycle(result);
    }
  }

  /** Each with the time until it lands, soonest first. */
  list(time: number): [Result, number][] {
    const found: [Result, number][] = [];
    for (let delay = 0; found.length < this.count; delay++)
      for (let result = this.due[(time + delay) & (HORIZON - 1)]; result; result = result.next)
        found.push([result, delay]);
    return found;
  }

  private recycle(result: Result): void {
    result.next = this.spare;
    this.spare = result;
  }
}
