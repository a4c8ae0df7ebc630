import { type Address, type Instruction, Route } from './instruction.js';
import { Branch } from './predictor.js';
import { NEVER } from './time.js';
import type { Slot } from './values.js';
import { Wait } from './waits.js';

/** The value slots that one record owns: three operands and a result. */
export const SLOTS_PER_RECORD = 4;

/**
 * One execution of an instruction, from fetch until it retires or is squashed. Records live in a ring and are reused,
 * so an event that outlives one refers to it by `ticket`, and an observer copies what it keeps.
 */
export class InFlight {
  /** Its place in program order. After a squash the right path takes over the numbers of the wrong one. */
  sequence = 0;
  /** Its place in fetch order, wrong paths included; never reused. */
  id = 0;
  /** Names this use of the record in a 32-bit integer; it changes when the record is squashed or reused. */
  ticket: number;

  /** Its instruction's route, unless it is being run again as `Serial` after memory refused it. */
  route = Route.Compute;

  /** Where its captured operands are: this slot and the next two. */
  readonly operands: Slot;
  readonly result: Slot;
  floatFlags = 0;

  /** Where fetch went after it, and where the program really goes. They differ after a misprediction. */
  predictedPc: Address = 0;
  nextPc: Address = 0;
  /** For a branch or jump, once it has executed. */
  taken = false;
  /** Whether executing it showed that fetch had gone the wrong way. */
  mispredicted = false;
  /** What predictors see of it. */
  readonly branch: Branch;

  /** For a load or store, once it is known. A store's data is its second operand. */
  address: Address = 0;
  /** Memory refused the access, so if it becomes the oldest instruction it is run again as `Serial`. */
  faulted = false;
  /** It raised an exception: it retires without a result and is not counted. */
  trapped = false;

  fetchCycle = NEVER;
  decodeCycle = NEVER;
  /** Entry to a station, window or scoreboard unit; in a pipeline, the last cycle before execution. */
  allocateCycle = NEVER;
  /** Reading registers or being selected, on machines that spend a cycle on it. */
  readCycle = NEVER;
  /** The first and last execute cycles. Where addresses have a step of their own, `startCycle` is that step's. */
  startCycle = NEVER;
  endCycle = NEVER;
  /** The first cycle of the memory access, on machines that separate it. */
  memoryCycle = NEVER;
  writeCycle = NEVER;
  commitCycle = NEVER;

  /** Why fetch reached it late, if it did. */
  fetchWait = Wait.None;
  /** The last thing that kept it from being allocated, and for how many cycles. */
  allocateDelay = 0;
  allocateWait = Wait.None;
  /** What those cycles are charged to: the reason itself or, for a full buffer, what its oldest occupant waited for. */
  allocateCause = Wait.None;
  /** If something else had kept it out before that: for how many more cycles, and the first reason. */
  earlierDelay = 0;
  earlierWait = Wait.None;
  /** The machine's count of cycles lost to misses when it was allocated. */
  missCyclesBefore = 0;
  /** The cycles lost between allocation and execution to missing operands. */
  operandDelay = 0;
  /** The cycles lost after its operands were there, and the last reason. */
  startDelay = 0;
  startWait = Wait.None;
  /** The cycles that a miss added to its access; PENDING while that is not yet known. */
  missDelay = 0;
  /** The cycles between its last execute cycle and its write, and the last reason. */
  writeDelay = 0;
  writeWait = Wait.None;

  /**
   * For a load, if `levelId` is its `id`: how many levels below the first its bytes were found, or -1 if an older store
   * gave them. `InstructionWindow.noteLevel` sets both.
   */
  level = 0;
  levelId = -1;

  /** The index of the unit that executes it, among all the machine's units, or -1. */
  unit = -1;

  constructor(
    /** Its index in the ring, for plugins that keep state of their own about it. */
    readonly slot: number,
    firstValue: Slot,
    public instruction: Instruction,
  ) {
    this.ticket = slot;
    this.operands = firstValue;
    this.result = firstValue + 3;
    this.branch = new Branch(slot);
  }

  /** Forgets the record's last use. */
  reset(instruction: Instruction): void {
    this.instruction = instruction;
    this.route = instruction.route;
    this.predictedPc = this.nextPc = instruction.fallThrough;
    this.floatFlags = 0;
    this.taken = this.mispredicted = this.faulted = this.trapped = false;
    this.fetchCycle = this.decodeCycle = this.allocateCycle = this.readCycle = NEVER;
    this.startCycle = this.endCycle = this.memoryCycle = this.writeCycle = this.commitCycle = NEVER;
    this.allocateDelay = this.earlierDelay = this.operandDelay = this.startDelay = this.missDelay = this.writeDelay = 0;
    this.fetchWait = this.allocateWait = this.startWait = this.writeWait = Wait.None;
    this.unit = -1;
  }
}
