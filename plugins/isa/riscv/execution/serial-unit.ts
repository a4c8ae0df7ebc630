/**
 * Carries out whatever must run alone on the committed state: CSR access, atomics, fences, environment calls, stores
 * to devices, and every trap. It is the only part of a hart that reaches outside it.
 */
import { type Address, type Program, Route } from '../../../contracts/index.js';
import { Register } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import { Atomics } from './atomics.js';
import { ControlRegisters, type SharedState } from './control-registers.js';
import type { Datapath } from './datapath.js';
import type { DecodeCache } from './decode-cache.js';
import type { DecodedInstruction } from './decoder.js';
import { type Guest, Permission, RETURN_FROM_MAIN } from './environment.js';
import { Cause, describePlace, fatalExit } from './faults.js';
import type { Outside } from './outside.js';
import { Page } from './page-frames.js';
import { type SparseMemory, UNFETCHABLE } from './sparse-memory.js';

/** The hart, as this unit sees it. */
export interface CommittedState extends Guest, SharedState, Pick<Datapath, 'values' | 'address'> {
  readonly program: Program;
  readonly memory: SparseMemory;
  pc: Address;
  retired: number;
}

export class SerialUnit {
  private readonly registers: ControlRegisters;
  private readonly atomics: Atomics;

  constructor(
    private readonly hart: CommittedState,
    private readonly decodeCache: DecodeCache,
    private readonly outside: Outside,
  ) {
    this.registers = new ControlRegisters(hart);
    this.atomics = new Atomics(hart.values, hart.memory);
  }

  /**
   * Retires the instruction or takes its trap. Returns false, with nothing changed, if it must wait for the outside.
   * @cold
   */
  execute(instruction: DecodedInstruction): boolean {
    const { hart, registers } = this;
    if (instruction.accessBytes > 0) return this.accessMemory(instruction);
    switch (instruction.operation) {
      case Operation.CsrWrite:
      case Operation.CsrSet:
      case Operation.CsrClear:
        return this.accessCsr(instruction, instruction.source1 !== 0, hart.register(instruction.source1));
      case Operation.CsrWriteImmediate:
      case Operation.CsrSetImmediate:
      case Operation.CsrClearImmediate:
        return this.accessCsr(instruction, instruction.immediate !== 0, BigInt(instruction.immediate));
      case Operation.Fence:
        return this.retire(instruction.fallThrough);
      case Operation.FenceInstructions:
        this.decodeCache.flush();
        return this.retire(instruction.fallThrough);
      case Operation.WaitForInterrupt:
        // No interrupt will come, and the specification lets the wait end at once.
        return registers.mayWait ? this.retire(instruction.fallThrough) : this.refuse(instruction);
      case Operation.TrapReturn:
        if (!registers.inMachineMode) return this.refuse(instruction);
        this.atomics.cancelReservation();
        return this.retire(registers.leaveTrap());
      case Operation.EnvironmentCall:
        return this.outside.isReady && this.callEnvironment(instruction);
      case Operation.Breakpoint:
        return this.outside.isReady && this.breakpoint(instruction);
      case Operation.FetchFault:
        return this.failFetch(instruction);
      case Operation.End:
        if (instruction.pc !== RETURN_FROM_MAIN) hart.end({ reason: 'end', code: 0 });
        else hart.end({ reason: 'exit', code: Number(hart.register(Register.A0) & 255n) });
        return true;
      default:
        return this.refuse(instruction);
    }
  }

  /** An atomic, or a load or store that memory would not take in the ordinary way. */
  private accessMemory(instruction: DecodedInstruction): boolean {
    const { hart, atomics } = this;
    const { memory } = hart;
    const { route, accessBytes } = instruction;
    const address = hart.address(instruction, instruction.source1);
    const isAtomic = route === Route.Serial;
    const isLoad = route === Route.Load || instruction.operation === Operation.LoadReserved;
    if (isAtomic && (address & (accessBytes - 1)) !== 0) {
      return this.trap(
        instruction,
        isLoad ? Cause.MisalignedLoad : Cause.MisalignedStore,
        this.fullAddress(instruction),
      );
    }
    const permission = isLoad ? Permission.Read : Permission.Write;
    if (!memory.permits(address, accessBytes, permission)) {
      // mtval names the part of an access that faulted, which may be the part in the next page.
      const allowedBytes = memory.permits(address, 1, permission) ? Page.Bytes - (address & Page.OffsetMask) : 0;
      const faulting = this.fullAddress(instruction) + BigInt(allowedBytes);
      return this.trap(instruction, isLoad ? Cause.LoadAccess : Cause.StoreAccess, faulting);
    }
    const writes = !isAtomic || atomics.wouldWrite(instruction, address);
    const reachesDevice = writes && !memory.canStore(address, accessBytes);
    if (reachesDevice && !this.outside.isReady) return false;
    if (isAtomic) atomics.execute(instruction, address);
    else memory.store(address, accessBytes, instruction.source2);
    if (reachesDevice) this.outside.deviceWritten(address, accessBytes);
    return this.retire(instruction.fallThrough);
  }

  /** An access's address with all of its bits, even those beyond 32. */
  private fullAddress({ source1, immediate }: DecodedInstruction): bigint {
    return BigInt.asUintN(this.hart.xlen, this.hart.register(source1) + BigInt(immediate));
  }

  /** Setting or clearing with x0 or a zero constant is no write, so it is legal on a read-only register. */
  private accessCsr(instruction: DecodedInstruction, hasOperand: boolean, operand: bigint): boolean {
    const { hart, registers, outside } = this;
    const { operation } = instruction;
    const replaces = operation === Operation.CsrWrite || operation === Operation.CsrWriteImmediate;
    const sets = operation === Operation.CsrSet || operation === Operation.CsrSetImmediate;
    const register = registers.access(instruction.csr, replaces || hasOperand);
    if (register === undefined) return this.refuse(instruction);
    if (register.showsCycles && !outside.isReady) return false;
    const cycle = register.showsCycles ? outside.cycles() : 0;
    const before = register.read(cycle);
    if (replaces || hasOperand) {
      const after = replaces ? operand : sets ? before | operand : before & ~operand;
      register.write?.(BigInt.asUintN(hart.xlen, after), cycle);
      this.decodeCache.setFloatMode(registers.floatMode);
    }
    hart.setRegister(instruction.destination, before);
    return this.retire(instruction.fallThrough);
  }

  private callEnvironment(instruction: DecodedInstruction): boolean {
    const { handler, inMachineMode } = this.registers;
    if (this.outside.systemCall(handler !== 0, inMachineMode)) return this.retire(instruction.fallThrough);
    return this.trap(instruction, inMachineMode ? Cause.MachineCall : Cause.UserCall, 0n);
  }

  private breakpoint(instruction: DecodedInstruction): boolean {
    if (!this.outside.breakpoint()) {
      if (this.registers.handler !== 0) return this.trap(instruction, Cause.Breakpoint, BigInt(instruction.pc >>> 0));
      this.hart.end({ reason: 'ebreak', code: 0 });
    }
    return this.retire(instruction.fallThrough);
  }

  private failFetch(instruction: DecodedInstruction): boolean {
    const { pc } = instruction;
    if (pc & 1) return this.trap(instruction, Cause.MisalignedFetch, BigInt(pc >>> 0));
    const faulting = this.hart.memory.fetch(pc) === UNFETCHABLE ? pc : pc + 2;
    return this.trap(instruction, Cause.FetchAccess, BigInt(faulting >>> 0));
  }

  private retire(nextPc: Address): true {
    this.hart.pc = nextPc;
    this.hart.retired++;
    return true;
  }

  private refuse(instruction: DecodedInstruction): true {
    return this.trap(instruction, Cause.IllegalInstruction, BigInt(instruction.bits >>> 0));
  }

  private trap(instruction: DecodedInstruction, cause: Cause, value: bigint): true {
    const { hart, registers } = this;
    const { handler } = registers;
    const obstacle = handler === 0 ? undefined : this.obstacleTo(handler);
    if (handler === 0 || obstacle !== undefined) {
      hart.end(fatalExit(hart, { instruction, cause, value }, registers.floatMode, obstacle));
    } else {
      registers.enterTrap(instruction.pc, cause, value);
      hart.pc = handler;
    }
    return true;
  }

  /** Why going to the handler would only trap again, for ever and with nothing retired. */
  private obstacleTo(handler: Address): string | undefined {
    const { hart, registers } = this;
    if (this.decodeCache.decode(handler).operation === Operation.FetchFault) {
      return `The trap handler at ${describePlace(hart.program, handler)} cannot be fetched: check what was written to mtvec`;
    }
    if (hart.pc === handler && registers.inMachineMode) {
      const state = `mcause is ${registers.cause.value} and mepc is 0x${registers.exceptionPc.value.toString(16)}`;
      return `This is the first instruction of the trap handler, so it would trap for ever; ${state}`;
    }
    return undefined;
  }
}
