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
  runsAlone,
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
import { Translator, type TranslatedHart } from './translator.js';

/** Keeps the interpreter's counter a small integer, and lets the engine swap in better code between bursts. */
const BURST = 1 << 14;

/** @onePerMachine */
export class RiscvHart extends Datapath implements ShadowHart, CommittedState, TranslatedHart {
  readonly memory = new SparseMemory(this.values);
  readonly registerSets = new Uint32Array(REGISTER_COUNT);
  pc: Address;
  retired = 0;
  floatFlags = 0;
  exit: GuestExit | undefined = undefined;
  /** Takes the results that are bound for x0. */
  private readonly discard = this.values.allocate(1);
  private readonly decodeCache: DecodeCache;
  private readonly outside: Outside;
  private readonly serial: SerialUnit;
  private readonly translator: Translator;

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
    this.translator = new Translator(this, this.decodeCache);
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
    return this.exit === undefined && (this.interpret(1) === 1 || this.serial.execute(this.decode(this.pc)));
  }

  step(): void {
    if (!this.tryStep() && this.exit === undefined) throw divergence(this.pc);
  }

  run(count: number, watcher?: Watcher): void {
    let left = count;
    while (left >= 1 && this.exit === undefined) {
      const burst = Math.min(left, BURST) | 0;
      const done = watcher === undefined ? this.runUnwatched(burst) : this.interpret(burst, watcher);
      left -= done;
      if (done < burst) {
        this.step();
        left--;
      }
    }
  }

  /** @compiledAs runTranslated */
  runUnwatched(limit: number): number {
    return this.interpret(limit);
  }

  runTranslated(limit: number): number {
    return this.translator.run(limit);
  }

  interpretBlock(limit: number): number {
    return this.interpret(limit, undefined, true);
  }

  /** Runs up to `limit` instructions, and stops before one that needs the serial unit. Returns how many it ran. */
  private interpret(limit: number, watcher?: Watcher, stopsAfterBranch = false): number {
    const { decodeCache } = this;
    let instruction = decodeCache.decode(this.pc);
    let left = limit | 0;
    while (left > 0) {
      const { route } = instruction;
      if (route === Route.Control) {
        instruction = this.follow(instruction, watcher);
        left--;
        if (stopsAfterBranch) break;
        continue;
      }
      if (route === Route.Compute) {
        this.computeInPlace(instruction);
      } else {
        const address = this.address(instruction, instruction.source1);
        if (runsAlone(route) || !(this.tryAccess(instruction, address) || this.accessSlowly(instruction, address)))
          break;
        watcher?.accessed(instruction, address);
      }
      instruction = decodeCache.next(instruction);
      left--;
    }
    this.pc = instruction.pc;
    this.retired += limit - left;
    return limit - left;
  }

  /** Carries out a branch or jump, and returns the instruction that it leads to. */
  private follow(instruction: DecodedInstruction, watcher: Watcher | undefined): DecodedInstruction {
    const { decodeCache } = this;
    const { branchKind } = instruction;
    if (branchKind === BranchKind.Conditional) {
      const taken = this.takes(instruction);
      watcher?.branched(instruction, taken, taken ? instruction.target : instruction.fallThrough);
      return taken ? decodeCache.taken(instruction) : decodeCache.next(instruction);
    }
    const target = this.jump(instruction);
    watcher?.branched(instruction, true, target);
    return branchKind === BranchKind.Direct ? decodeCache.taken(instruction) : decodeCache.decode(target);
  }

  computeInPlace(instruction: DecodedInstruction): void {
    const { source1, source2, source3, destination } = instruction;
    const flags = this.compute(instruction, source1, source2, source3, destination || this.discard);
    if (flags !== 0) this.floatFlags |= flags;
  }

  /** A load or store to a page that has a shortcut. For any other it does nothing, and returns false. */
  tryAccess(instruction: DecodedInstruction, address = this.address(instruction, instruction.source1)): boolean {
    const { route, accessBytes } = instruction;
    if (route === Route.Store) return this.memory.tryStore(address, accessBytes, instruction.source2);
    const result = instruction.destination || this.discard;
    if (!this.memory.tryLoad(address, accessBytes, result)) return false;
    this.finishLoad(instruction, result);
    return true;
  }

  /** Returns false if memory refuses it. */
  private accessSlowly(instruction: DecodedInstruction, address: Address): boolean {
    const { memory } = this;
    const { route, accessBytes, source2, destination } = instruction;
    if (!(route === Route.Load ? memory.canLoad(address, accessBytes) : memory.canStore(address, accessBytes)))
      return false;
    if (route === Route.Store) {
      memory.store(address, accessBytes, source2);
    } else {
      memory.load(address, accessBytes, destination || this.discard);
      this.finishLoad(instruction, destination || this.discard);
    }
    return true;
  }

  takes(branch: DecodedInstruction): boolean {
    return this.isTaken(branch, branch.source1, branch.source2);
  }

  /** Returns the target, which is read before the link is written, since both may use one register. */
  jump(instruction: DecodedInstruction): Address {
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
    this.registerSets[register]++;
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
