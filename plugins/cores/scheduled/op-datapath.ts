/**
 * The registers that ops work on, and what ops compute, by way of the hart's own semantics. These registers run ahead
 * of the hart's, which take each result only as its instruction retires.
 */
import {
  type Address,
  type Hart,
  type InFlight,
  type LookAhead,
  type Op,
  OP_REGISTER_COUNT,
  OpKind,
  REGISTER_COUNT,
  Route,
  type Slot,
  type ValueFile,
} from '../../contracts/index.js';
import { calculate } from './calculation.js';

export enum Truth {
  True,
  False,
  /** It depends on a register that a speculative fault has marked. */
  Invalid,
}

/** @onePerMachine */
export class OpDatapath {
  /** The slot of register 0; the others follow. */
  readonly base: Slot;
  /** Takes the results that are bound for no register. */
  readonly discard: Slot;
  readonly invalid = new Uint8Array(OP_REGISTER_COUNT);
  /** By scratch register: the address that its value was loaded from, or the floating-point flags that it raised. */
  readonly notes = new Int32Array(OP_REGISTER_COUNT);
  /** Where the last indirect jump goes. */
  jumpAddress: Address = 0;

  private readonly values: ValueFile;
  private readonly words: Int32Array;
  private readonly counter: Slot;
  private readonly isWide: boolean;

  constructor(private readonly hart: Hart) {
    this.values = hart.values;
    this.words = hart.values.words;
    this.base = hart.values.allocate(OP_REGISTER_COUNT);
    this.discard = hart.values.allocate(1);
    this.counter = hart.values.allocate(1);
    this.isWide = hart.program.xlen === 64;
  }

  /** Takes the RISC-V registers from the hart. */
  reload(): void {
    this.words.copyWithin(2 * this.base, 0, 2 * REGISTER_COUNT);
    this.invalid.fill(0, 0, REGISTER_COUNT);
  }

  isSet(register: number): boolean {
    const word = 2 * (this.base + register);
    return (this.words[word] | this.words[word + 1]) !== 0;
  }

  /** A valid term that is false outweighs an invalid one. */
  guardOf({ guards }: Op): Truth {
    let truth = Truth.True;
    for (let index = 0; index < guards.length; index++) {
      const { register, sense } = guards[index];
      if (this.invalid[register] !== 0) truth = Truth.Invalid;
      else if (this.isSet(register) !== sense) return Truth.False;
    }
    return truth;
  }

  readsInvalid(op: Op): boolean {
    const { invalid } = this;
    const { source1, source2, source3 } = op;
    if ((invalid[source1] | invalid[source2] | invalid[source3]) === 0) return false;
    return invalid[source3] !== 0 || !this.isCutOff(op);
  }

  /** Whether it is a chained op whose operands do not matter. */
  private isCutOff({ kind, source3, sense }: Op): boolean {
    return (kind === OpKind.Compare || kind === OpKind.Calculate) && source3 !== 0 && this.isSet(source3) !== sense;
  }

  /** Whether a branch or jump changes the fetch address. */
  redirects(op: Op): boolean {
    if (op.kind === OpKind.Branch) return this.isSet(op.source1) === op.sense;
    return op.kind !== OpKind.TestAndBranch || this.holds(op) === op.sense;
  }

  /**
   * Does any op but an access. A carrier's record gets all that its instruction's retirement needs. Returns the
   * floating-point flags raised, which are to be the note of the destination.
   */
  execute(op: Op, result: Slot, record: InFlight | undefined): number {
    const { hart, base } = this;
    const { kind, instruction } = op;
    const source1 = base + op.source1;
    let flags = 0;
    if (kind === OpKind.Compute) {
      flags = hart.compute(instruction, source1, base + op.source2, base + op.source3, result);
      if (record !== undefined) record.floatFlags = flags;
    } else if (kind === OpKind.Move) {
      this.values.copy(source1, result);
      if (record !== undefined) {
        if (instruction.route === Route.Load) record.address = this.notes[op.source1];
        else record.floatFlags = this.notes[op.source1];
      }
    } else if (kind === OpKind.Calculate) {
      if (this.isCutOff(op)) this.setBoolean(result, op.otherwise);
      else calculate(op, this.words, source1, base + op.source2, result, this.isWide);
    } else {
      this.control(op, result, record);
    }
    if (record !== undefined) this.values.copy(result, record.result);
    return flags;
  }

  private control(op: Op, result: Slot, record: InFlight | undefined): void {
    const { hart, base } = this;
    const { kind, instruction } = op;
    let taken = true;
    let target = instruction.target;
    if (kind === OpKind.Branch) {
      taken = this.isSet(op.source1);
    } else if (kind === OpKind.Compare || kind === OpKind.TestAndBranch) {
      taken = hart.isTaken(instruction, base + op.source1, base + op.source2);
      let outcome = op.lookAhead === undefined || kind !== OpKind.Compare ? taken : this.holds(op);
      if (this.isCutOff(op)) outcome = op.otherwise;
      this.setBoolean(result, outcome);
    } else {
      target = op.target;
      if (kind === OpKind.IndirectJump) target = this.jumpAddress = hart.address(instruction, base + op.source1);
      if (op.destination !== 0) hart.compute(instruction, 0, 0, 0, result);
    }
    if (record === undefined) return;
    record.taken = taken;
    if (taken) record.predictedPc = record.nextPc = target;
  }

  private setBoolean(slot: Slot, value: boolean): void {
    this.words[2 * slot] = value ? 1 : 0;
    this.words[2 * slot + 1] = 0;
  }

  private holds(op: Op): boolean {
    const { base } = this;
    if (op.lookAhead !== undefined) return this.holdsAhead(op, op.lookAhead);
    return this.hart.isTaken(op.instruction, base + op.source1, base + op.source2);
  }

  private holdsAhead({ instruction, source1, source2 }: Op, { step, first, last }: LookAhead): boolean {
    const { hart, base, counter } = this;
    const countsFirst = instruction.source1 === step.destination;
    this.values.copy(base + (countsFirst ? source1 : source2), counter);
    const left = countsFirst ? counter : base + source1;
    const right = countsFirst ? base + source2 : counter;
    for (let steps = 0; steps <= last; steps++) {
      if (steps >= first && !hart.isTaken(instruction, left, right)) return false;
      hart.compute(step, counter, 0, 0, counter);
    }
    return true;
  }
}
