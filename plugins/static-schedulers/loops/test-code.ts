/** The ops of an overlap test, which end in a branch to the safe version of the loop. They cost their cycles as any do. */
import {
  Calculation,
  counts,
  FIRST_BOOLEAN,
  FIRST_SCRATCH,
  Op,
  OP_REGISTER_COUNT,
  OpKind,
} from '../../contracts/index.js';
import { intoPackets } from '../regions/packet-code.js';
import { ReservationTable, type Resources } from '../regions/reservation-table.js';
import { branchOn, givesBoolean } from '../regions/steps.js';
import type { Counter } from './addresses.js';
import type { Terms } from './linear-values.js';
import type { LoopBody } from './loop-body.js';
import { MAX_DRIFT_BYTES, type Separation } from './overlap-test.js';

/** A constant that fits in an op, as in RISC-V. Any other takes one more, for its upper part. */
const IMMEDIATE_BITS = 12;
/** How many verdicts are gathered side by side. */
const LANES = 4;

export interface Gate {
  readonly ops: Op[];
  /** Taken if the test fails. Its `offset` is yet to be set. */
  readonly branch: Op;
  readonly cycles: number;
}

/** Undefined if there are too few scratch registers. */
export function testCodeOf(
  separations: readonly Separation[],
  counter: Counter | undefined,
  body: LoopBody,
  resources: Resources,
  scratchRegisters: number,
): Gate | undefined {
  const writer = new TestWriter(body);
  const widestDrift = Math.max(...separations.map(({ drift }) => Math.abs(drift)));
  const repeats = counter !== undefined && widestDrift > 0 ? writer.repeatsOf(counter, widestDrift) : 0;
  // Those that need no trip count go first, and so are decided while it is being worked out.
  for (const each of separations.toSorted((a, b) => Math.abs(a.drift) - Math.abs(b.drift)))
    writer.separate(each, repeats);
  writer.finish();
  return allocate(writer.ops, scratchRegisters) ? gateOf(writer.ops, resources) : undefined;
}

/** Schedules a sequence that ends in a branch. */
export function gateOf(ops: readonly Op[], resources: Resources): Gate {
  const branch = ops[ops.length - 1];
  const sorted = place(ops, resources);
  if (!resources.target.exposesLatencies) return { ops: sorted, branch, cycles: branch.cycle + 1 };
  const cycles = branch.cycle + resources.branchCycles;
  return { ops: intoPackets(sorted, cycles), branch, cycles };
}

/** Writes the ops in sequence. Each result has a register of its own, numbered beyond the real ones. */
class TestWriter {
  readonly ops: Op[] = [];
  private readonly results = new Map<string, number>();
  private readonly verdicts: number[] = [];
  private gathered = 0;

  constructor(private readonly body: LoopBody) {}

  /**
   * An upper bound on the iterations after the first. It is only an estimate until the loop's own step and exit, tried on
   * the counter as it will then be, have confirmed it. That holds whatever the comparison, and however the counter wraps.
   */
  repeatsOf({ register, bound, stride, step, exit, staysIfEqual }: Counter, widestDrift: number): number {
    const [from, to] = stride > 0 ? [register, bound] : [bound, register];
    const way = this.plus(this.calculate(Calculation.Subtract, to, from), staysIfEqual ? 0 : -1);
    const size = Math.abs(stride);
    const repeats = isPowerOfTwo(size)
      ? this.calculate(Calculation.ShiftRight, way, 0, Math.log2(size))
      : this.calculate(Calculation.MultiplyHigh, way, this.plus(0, Math.ceil(2 ** 32 / size)));
    const limit = 2 ** Math.floor(Math.log2(MAX_DRIFT_BYTES / Math.max(widestDrift, size)));
    this.require(this.calculate(Calculation.Above, this.plus(0, limit), repeats));
    const { members } = this.body;
    const before = this.calculate(Calculation.Add, register, this.times(repeats, stride));
    const last = this.add(members[step].op.with({ source1: before }));
    const compare = members[exit].op;
    const taken = this.add(compare.with(compare.source1 === register ? { source1: last } : { source2: last }));
    this.require(members[exit].exit?.leavesIfTaken ? taken : this.calculate(Calculation.Above, this.plus(0, 1), taken));
    return repeats;
  }

  separate({ loadBase, storeBase, low, high, drift }: Separation, repeats: number): void {
    const gap = this.plus(this.calculate(Calculation.Subtract, this.sumOf(loadBase), this.sumOf(storeBase)), -low);
    const growth = drift === 0 ? 0 : this.times(repeats, Math.abs(drift));
    const above = drift < 0 ? this.calculate(Calculation.Add, gap, growth) : gap;
    this.require(this.calculate(Calculation.Above, above, this.plus(growth, high - low)));
  }

  finish(): void {
    const { verdicts, body } = this;
    while (verdicts.length > 1)
      verdicts.push(this.calculate(Calculation.And, ...(verdicts.splice(0, 2) as [number, number])));
    const branch = branchOn(this.closing).with({
      carries: false,
      sense: false,
      source1: verdicts[0],
      target: body.head,
    });
    this.ops.push(branch);
  }

  /** The ops are listed as helping the loop's last exit. */
  private get closing(): Op {
    return this.body.members.findLast(({ exit }) => exit)?.op as Op;
  }

  private require(verdict: number): void {
    const lane = this.gathered++ % LANES;
    const before = this.verdicts.at(lane);
    this.verdicts[lane] = before === undefined ? verdict : this.calculate(Calculation.And, before, verdict);
  }

  private sumOf(terms: Terms): number {
    const parts = [...terms].map(([register, multiple]) => this.times(register, multiple));
    return parts.length === 0 ? 0 : parts.reduce((sum, part) => this.calculate(Calculation.Add, sum, part));
  }

  private times(register: number, multiple: number): number {
    if (multiple < 0) return this.calculate(Calculation.Subtract, 0, this.times(register, -multiple));
    if (isPowerOfTwo(multiple)) return this.calculate(Calculation.ShiftLeft, register, 0, Math.log2(multiple));
    return this.calculate(Calculation.Multiply, register, this.plus(0, multiple));
  }

  private plus(register: number, value: number): number {
    const lower = (value << (32 - IMMEDIATE_BITS)) >> (32 - IMMEDIATE_BITS);
    const upper = this.calculate(Calculation.AddImmediate, 0, 0, (value - lower) | 0);
    if (upper === 0) return this.calculate(Calculation.AddImmediate, register, 0, lower);
    const whole = this.calculate(Calculation.AddImmediate, upper, 0, lower);
    return register === 0 ? whole : this.calculate(Calculation.Add, register, whole);
  }

  /** Nothing is worked out twice, and nothing that would change nothing. */
  private calculate(calculation: Calculation, source1: number, source2: number, immediate = 0): number {
    if (source2 === 0 && immediate === 0 && calculation !== Calculation.Above) return source1;
    const key = [calculation, source1, source2, immediate].join();
    const op = new Op(OpKind.Calculate, this.closing.instruction, calculation).with({ source1, source2, immediate });
    const result = this.results.get(key) ?? this.add(op);
    this.results.set(key, result);
    return result;
  }

  private add(op: Op): number {
    const destination = OP_REGISTER_COUNT + this.ops.length;
    this.ops.push(op.with({ carries: false, destination }));
    return destination;
  }
}

function isPowerOfTwo(value: number): boolean {
  return (value & (value - 1)) === 0;
}

/** Gives each result the register that has been free for longest. Returns false if there is none. */
function allocate(ops: readonly Op[], scratchRegisters: number): boolean {
  const lastUses = new Map(
    ops.flatMap(({ source1, source2 }, index) => [source1, source2].map((each) => [each, index])),
  );
  const booleans = Array.from({ length: FIRST_SCRATCH - FIRST_BOOLEAN }, (_, number) => FIRST_BOOLEAN + number);
  const scratch = Array.from({ length: scratchRegisters }, (_, number) => FIRST_SCRATCH + number);
  const real = new Map<number, number>();
  for (const [index, op] of ops.entries()) {
    for (const source of new Set([op.source1, op.source2])) {
      const register = real.get(source);
      if (register !== undefined && lastUses.get(source) === index)
        (register < FIRST_SCRATCH ? booleans : scratch).push(register);
    }
    op.source1 = real.get(op.source1) ?? op.source1;
    op.source2 = real.get(op.source2) ?? op.source2;
    if (op.destination === 0) continue;
    const register = (givesBoolean(op) ? booleans : scratch).shift();
    if (register === undefined) return false;
    real.set(op.destination, register);
    op.destination = register;
  }
  return true;
}

/** Puts each op in the first cycle that has its operands, its destination and a unit. */
function place(ops: readonly Op[], resources: Resources): Op[] {
  const table = new ReservationTable(resources);
  const [ready, used] = [counts(OP_REGISTER_COUNT, 0), counts(OP_REGISTER_COUNT, 0)];
  for (const op of ops) {
    const { source1, source2, destination } = op;
    op.cycle = table.firstRoom(op, Math.max(ready[source1], ready[source2], destination && used[destination]));
    table.book(op, op.cycle);
    for (const source of [source1, source2]) used[source] = Math.max(used[source], op.cycle);
    if (destination !== 0) used[destination] = ready[destination] = op.cycle + resources.settlingOf(op);
  }
  return ops.toSorted((a, b) => a.cycle - b.cycle);
}
