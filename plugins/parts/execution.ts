/** Carries out an instruction's work on the operands that the core names. It takes no time; the core says when. */
import {
  BranchKind,
  type Hart,
  type InFlight,
  type MemoryOrder,
  PENDING,
  Route,
  type Slot,
} from '../contracts/index.js';

/** @onePerMachine */
export class Execution {
  constructor(
    private readonly hart: Hart,
    private readonly memory: Pick<MemoryOrder, 'address' | 'storeData' | 'access'>,
  ) {}

  /** Puts the result of a `Compute` instruction in its record. */
  compute(record: InFlight, source1: Slot, source2: Slot, source3: Slot): void {
    record.floatFlags = this.hart.compute(record.instruction, source1, source2, source3, record.result);
  }

  /** Evaluates a branch or jump, and notes whether fetch went the wrong way behind it. */
  branch(record: InFlight, source1: Slot, source2: Slot): void {
    const { hart } = this;
    const { instruction } = record;
    if (instruction.branchKind === BranchKind.Conditional) {
      record.taken = hart.isTaken(instruction, source1, source2);
      if (record.taken) record.nextPc = instruction.target;
    } else {
      record.taken = true;
      record.nextPc =
        instruction.branchKind === BranchKind.Direct ? instruction.target : hart.address(instruction, source1);
      if (instruction.destination !== 0) hart.compute(instruction, source1, source2, 0, record.result);
    }
    record.mispredicted = record.nextPc !== record.predictedPc;
  }

  /** Forms the address of a load or store and tells the memory unit. Returns false, with `faulted` set, if memory refuses it. */
  formAddress(record: InFlight, base: Slot): boolean {
    const { memory } = this.hart;
    const { accessBytes } = record.instruction;
    const address = (record.address = this.hart.address(record.instruction, base));
    record.faulted = !(record.route === Route.Load
      ? memory.canLoad(address, accessBytes)
      : memory.canStore(address, accessBytes));
    if (!record.faulted) this.memory.address(record);
    return !record.faulted;
  }

  /** Captures a store's data, and tells the memory unit. */
  giveData(store: InFlight, data: Slot): void {
    this.hart.values.copy(data, store.operands + 1);
    this.memory.storeData(store);
  }

  /** Starts a load or store that the memory unit has agreed to. The core hears when it ends, perhaps from within this call. */
  startAccess(record: InFlight, hitCycles: number): void {
    record.missDelay = PENDING;
    this.memory.access(record, hitCycles);
  }
}
