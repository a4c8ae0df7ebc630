/**
 * A RISC-V hardware thread: the committed state, and the reference interpreter that runs one instruction at a time on
 * it. The interpreter calls the same datapath and memory methods as a timed core, with registers for slots.
 */
import {
  type Address,
  BranchKind,
  FIRST_FLOAT_REGISTER,
  type GuestExit,
  type Instruction,
  type Program,
  REGISTER_COUNT,
  Route,
  type ShadowHart,
  type Watcher,
} from '../../../contracts/index.js';
import { disassemble, spell } from '../encoding/disassembler.js';
import { registerName } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import { Datapath } from './datapath.js';
import { DecodeCache } from './decode-cache.js';
import type { DecodedInstruction } from './decoder.js';
import type { Environment } from './environment.js';
import { divergence, LiveOutside, type Outside } from './outside.js';
import { type CommittedState, SerialUnit } from './serial-unit.js';
import { SparseMemory } from './sparse-memory.js';

/** Keeps the interpreter's counter a small integer, and lets the engine swap in better code between bursts. */
const BURST = 1 << 14;

/** @onePerMachine */
export class RiscvHart extends Datapath implements ShadowHart, CommittedState {
  readonly memory = new SparseMemory(this.values);
  pc: Address;
  retired = 0;
  floatFlags = 0;
  exit: GuestExit | undefined = undefined;
  /** Takes the results that are bound for x0. */
  private readonly discard = this.values.allocate(1);
  private readonly decodeCache: DecodeCache;
  private readonly outside: Outside;
  private readonly serial: SerialUnit;

  /** A hart about to run the program's first instruction. */
  static start(program: Program, environment: Environment, cycles?: () => number): RiscvHart {
    return new RiscvHart(program, (hart) => {
      const outside = new LiveOutside(hart, environment, cycles);
      outside.prepare();
      return outside;
    });
  }

  private constructor(
    readonly program: Program,
    connect: (hart: RiscvHart) => Outside,
  ) {
    super(program.xlen);
    this.pc = program.entry | 0;
    this.decodeCache = new DecodeCache(this.memory, program);
    this.outside = connect(this);
    this.serial = new SerialUnit(this, this.decodeCache, this.outside);
  }

  shadow(): RiscvHart {
    const { outside } = this;
    if (!(outside instanceof LiveOutside) || this.retired > 0) {
      throw new Error('A shadow must be taken from the original hart, before its first instruction.');
    }
    const shadow = new RiscvHart(this.program, (hart) => outside.replayFor(hart));
    shadow.values.signed.set(this.values.signed.subarray(0, REGISTER_COUNT));
    shadow.memory.copyFrom(this.memory);
    shadow.pc = this.pc;
    shadow.exit = this.exit;
    return shadow;
  }

  decode(pc: Address): DecodedInstruction {
    return this.decodeCache.decode(pc);
  }

  get decodeGeneration(): number {
    return this.decodeCache.generation;
  }

  tryStep(): boolean {
    return this.exit === undefined && (this.runOrdinary(1) === 1 || this.serial.execute(this.decode(this.pc)));
  }

  step(): void {
    if (!this.tryStep() && this.exit === undefined) throw divergence(this.pc);
  }

  run(count: number, watcher?: Watcher): void {
    let left = count;
    while (left >= 1 && this.exit === undefined) {
      const burst = Math.min(left, BURST) | 0;
      const done = this.runOrdinary(burst, watcher);
      left -= done;
      if (done < burst) {
        this.step();
        left--;
      }
    }
  }

  /** Runs up to `limit` instructions, and stops before one that needs the serial unit. Returns how many it ran. */
  private runOrdinary(limit: number, watcher?: Watcher): number {
    const { memory, decodeCache } = this;
    let instruction = decodeCache.decode(this.pc);
    let left = limit | 0;
    for (; left > 0; left--) {
      const { route } = instruction;
      if (route === Route.Compute) {
        const { source1, source2, source3, destination } = instruction;
        const flags = this.compute(instruction, source1, source2, source3, destination || this.discard);
        if (flags !== 0) this.floatFlags |= flags;
      } else if (route === Route.Control) {
        if (instruction.branchKind !== BranchKind.Conditional) {
          const target = this.jump(instruction);
          watcher?.branched(instruction, true, target);
          instruction = decodeCache.decode(target);
          continue;
        }
        const taken = this.isTaken(instruction, instruction.source1, instruction.source2);
        watcher?.branched(instruction, taken, taken ? instruction.target : instruction.fallThrough);
        if (taken) {
          instruction = decodeCache.taken(instruction);
          continue;
        }
      } else {
        const address = this.address(instruction, instruction.source1);
        const bytes = instruction.accessBytes;
        if (route === Route.Load) {
          if (!memory.canLoad(address, bytes)) break;
          const result = instruction.destination || this.discard;
          memory.load(address, bytes, result);
          this.finishLoad(instruction, result);
        } else {
          if (route !== Route.Store || !memory.canStore(address, bytes)) break;
          memory.store(address, bytes, instruction.source2);
        }
        watcher?.accessed(instruction, address);
      }
      instruction = decodeCache.next(instruction);
    }
    this.pc = instruction.pc;
    this.retired += limit - left;
    return limit - left;
  }

  /** Returns the target, which is read before the link is written, since both may use one register. */
  private jump(instruction: DecodedInstruction): Address {
    const { branchKind, source1, destination } = instruction;
    const target = branchKind === BranchKind.Direct ? instruction.target : this.address(instruction, source1);
    if (destination !== 0) this.compute(instruction, 0, 0, 0, destination);
    return target;
  }

  register(register: number): bigint {
    return this.values.signed[register];
  }

  setRegister(register: number, value: bigint): void {
    if (register === 0) return;
    this.values.signed[register] = BigInt.asIntN(register < FIRST_FLOAT_REGISTER ? this.xlen : 64, value);
  }

  forgetInstructions(): void {
    this.decodeCache.flush();
  }

  end(exit: GuestExit): void {
    this.exit ??= exit;
  }

  disassemble(instruction: Instruction): string {
    const { operation, bits, pc } = instruction as DecodedInstruction;
    if (operation === Operation.End) return '(end of program)';
    return operation === Operation.FetchFault ? '(not executable)' : disassemble(bits, pc, this.xlen);
  }

  spell(instruction: Instruction, names: readonly string[]): string {
    return spell(instruction as DecodedInstruction, names, this.xlen);
  }

  registerName(register: number): string {
    return registerName(register);
  }
}
