/** What can be told of the integer registers along one path: each is a constant, or an offset from some earlier value. */
import {
  type Address,
  FIRST_FLOAT_REGISTER,
  type Guard,
  type Hart,
  type Instruction,
  OperationClass,
  type Slot,
  type SymbolicAccess,
} from '../../contracts/index.js';

const CONSTANT = 0;

export class KnownValues {
  /** The constants are worked out by the hart itself, in these slots. */
  private readonly slots: Slot;
  private readonly trial: Slot;
  private readonly bases = new Int32Array(FIRST_FLOAT_REGISTER);
  /** Only the low 32 bits, which are all that an address has. */
  private readonly offsets = new Int32Array(FIRST_FLOAT_REGISTER);
  private nextBase = 0;

  constructor(private readonly hart: Hart) {
    this.slots = hart.values.allocate(FIRST_FLOAT_REGISTER);
    this.trial = hart.values.allocate(1);
  }

  /** Starts a path on which only x0 is known. */
  reset(): void {
    this.bases.forEach((_, register) => (this.bases[register] = register));
    this.offsets.fill(0);
    this.nextBase = FIRST_FLOAT_REGISTER;
  }

  /** Takes in an instruction's result. Nothing is known of one that a guard may cancel. */
  apply(instruction: Instruction, guarded: boolean): void {
    const { bases, offsets, slots, hart } = this;
    const { destination, source1, operationClass } = instruction;
    if (destination === 0 || destination >= FIRST_FLOAT_REGISTER) return;
    const links = operationClass === OperationClass.Jump;
    if (guarded || !(links || operationClass === OperationClass.Increment)) {
      bases[destination] = this.nextBase++;
      offsets[destination] = 0;
    } else if (links || bases[source1] === CONSTANT) {
      hart.compute(instruction, slots + source1, 0, 0, slots + destination);
      bases[destination] = CONSTANT;
      offsets[destination] = hart.values.words[2 * (slots + destination)];
    } else {
      bases[destination] = bases[source1];
      offsets[destination] = offsets[source1] + instruction.immediate;
    }
  }

  accessOf({ source1, immediate, accessBytes }: Instruction): SymbolicAccess | undefined {
    if (accessBytes === 0) return undefined;
    return { base: this.bases[source1], offset: (this.offsets[source1] + immediate) | 0, bytes: accessBytes };
  }

  /** Where an indirect jump goes, if its base is a constant. */
  targetOf(jump: Instruction): Address | undefined {
    return this.bases[jump.source1] === CONSTANT ? this.hart.address(jump, this.slots + jump.source1) : undefined;
  }

  /** For a branch that only asks whether one register is zero: the term that holds when it is taken. */
  zeroTestOf(branch: Instruction): Guard | undefined {
    const { hart, trial } = this;
    const { source1, source2 } = branch;
    if ((source1 === 0) === (source2 === 0)) return undefined;
    const [negative, zero, positive] = [-1, 0, 1].map((value) => {
      hart.values.signed[trial] = BigInt(value);
      return hart.isTaken(branch, source1 && trial, source2 && trial);
    });
    return negative === positive && zero !== positive ? { register: source1 || source2, sense: positive } : undefined;
  }
}
