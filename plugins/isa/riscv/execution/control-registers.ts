/**
 * The control and status registers of a hart with machine and user modes, and what a trap and mret do to them. It
 * omits supervisor mode, physical memory protection, debug triggers and any source of interrupts.
 */
import type { Address } from '../../../contracts/index.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { CSR_NUMBERS, DYNAMIC_ROUNDING, ROUNDING_NAMES } from '../encoding/names.js';
import { FloatMode } from './decoder.js';
import { toAddress } from './sparse-memory.js';

/** The state that CSRs show but do not hold, because ordinary instructions use it. */
export interface SharedState {
  readonly xlen: Xlen;
  readonly retired: number;
  floatFlags: number;
  dynamicRounding: number;
}

/** Values are unsigned. `cycle` is the machine's cycle count, and is given only to a register that `showsCycles`. */
export interface ControlRegister {
  read(cycle: number): bigint;
  write?(value: bigint, cycle: number): void;
  /** Whether it exists just now, beyond what its number says about privilege. */
  isEnabled?(): boolean;
  readonly showsCycles?: boolean;
}

/** The fields of mstatus that can be written. */
enum Status {
  InterruptEnable = 1 << 3,
  PreviousInterruptEnable = 1 << 7,
  /** MPP: all ones for machine mode, and zero for user mode. */
  PreviousMode = 3 << 11,
  /** FS: zero for off. Any other state is kept as dirty, which the specification allows. */
  FloatState = 3 << 13,
  /** MPRV, which changes nothing where both modes see the same memory. */
  ModifyPrivilege = 1 << 17,
  /** TW: wfi traps in user mode. */
  TimeoutWait = 1 << 21,
}

const EXTENSIONS = [...'IMAFDCU'].reduce((bits, letter) => bits | (1n << BigInt(letter.charCodeAt(0) - 65)), 0n);
const MACHINE_INTERRUPTS = 0x888n;
const LOW_WORD = 0xffffffffn;
const ALWAYS_ZERO = /^(mvendorid|marchid|mimpid|mhartid|mconfigptr|mip|menvcfg|mcountinhibit|mhpm(counter|event)\d+)$/;
const ALWAYS_ZERO_ON_RV32 = /^(mstatush|menvcfgh|mhpmcounter\d+h)$/;

/** A register that keeps the bits of a mask and reads as zero elsewhere. */
class Stored implements ControlRegister {
  value = 0n;

  constructor(private readonly mask = -1n) {}

  read(): bigint {
    return this.value;
  }

  write(value: bigint): void {
    this.value = value & this.mask;
  }
}

export class ControlRegisters {
  inMachineMode = true;
  readonly exceptionPc = new Stored(~1n);
  readonly cause = new Stored();
  readonly trapValue = new Stored();
  /** Its mode is direct or vectored, which differ only for interrupts. */
  private readonly trapVector = new Stored(~2n);
  private readonly counterEnable = new Stored(7n);
  private status: number = Status.FloatState;
  private readonly byNumber = new Map<number, ControlRegister>();

  constructor(private readonly state: SharedState) {
    const { xlen } = state;
    const zero = new Stored(0n);
    for (const name of CSR_NUMBERS.keys()) {
      if (ALWAYS_ZERO.test(name) || (xlen === 32 && ALWAYS_ZERO_ON_RV32.test(name))) this.define(name, zero);
    }
    this.define('misa', { read: () => (BigInt(xlen / 32) << BigInt(xlen - 2)) | EXTENSIONS });
    this.define('mstatus', { read: () => this.readStatus(), write: (value) => this.writeStatus(value) });
    this.define('mie', new Stored(MACHINE_INTERRUPTS));
    this.define('mscratch', new Stored());
    this.define('mtvec', this.trapVector);
    this.define('mepc', this.exceptionPc);
    this.define('mcause', this.cause);
    this.define('mtval', this.trapValue);
    this.define('mcounteren', this.counterEnable);
    this.defineFloatField('fflags', 0, 5);
    this.defineFloatField('frm', 5, 3);
    this.defineFloatField('fcsr', 0, 8);
    this.defineCounter('cycle', 0, (cycle) => cycle);
    this.defineCounter('time', 1, () => state.retired);
    this.defineCounter('instret', 2, () => state.retired);
  }

  get floatMode(): FloatMode {
    if ((this.status & Status.FloatState) === 0) return FloatMode.Off;
    const mode = this.state.dynamicRounding;
    return mode === DYNAMIC_ROUNDING || ROUNDING_NAMES[mode] === undefined
      ? FloatMode.StaticRoundingOnly
      : FloatMode.On;
  }

  /** Where traps go, or 0 if the program has installed no handler. */
  get handler(): Address {
    return toAddress(this.trapVector.value & ~3n);
  }

  get mayWait(): boolean {
    return this.inMachineMode || (this.status & Status.TimeoutWait) === 0;
  }

  /** The register, unless the access is illegal. A CSR's number says who may use it and whether it is read-only. */
  access(csr: number, isWrite: boolean): ControlRegister | undefined {
    if ((isWrite && csr >> 10 === 3) || (!this.inMachineMode && ((csr >> 8) & 3) !== 0)) return undefined;
    const register = this.byNumber.get(csr);
    return register?.isEnabled?.() === false ? undefined : register;
  }

  enterTrap(pc: Address, cause: number, value: bigint): void {
    this.exceptionPc.write(BigInt(pc >>> 0));
    this.cause.write(BigInt(cause));
    this.trapValue.write(value);
    const wasEnabled = this.status & Status.InterruptEnable;
    this.status &= ~(Status.InterruptEnable | Status.PreviousInterruptEnable | Status.PreviousMode);
    if (wasEnabled) this.status |= Status.PreviousInterruptEnable;
    if (this.inMachineMode) this.status |= Status.PreviousMode;
    this.inMachineMode = true;
  }

  /** Returns the address at which to resume. */
  leaveTrap(): Address {
    this.inMachineMode = (this.status & Status.PreviousMode) !== 0;
    const wasEnabled = this.status & Status.PreviousInterruptEnable;
    this.status = (this.status & ~(Status.InterruptEnable | Status.PreviousMode)) | Status.PreviousInterruptEnable;
    if (wasEnabled) this.status |= Status.InterruptEnable;
    if (!this.inMachineMode) this.status &= ~Status.ModifyPrivilege;
    return toAddress(this.exceptionPc.value);
  }

  private readStatus(): bigint {
    const { xlen } = this.state;
    const someDirty = this.status & Status.FloatState ? 1n << BigInt(xlen - 1) : 0n;
    const userWidth = xlen === 64 ? 2n << 32n : 0n;
    return someDirty | userWidth | BigInt(this.status);
  }

  private writeStatus(value: bigint): void {
    const bits = Number(value & LOW_WORD);
    this.status =
      bits & (Status.InterruptEnable | Status.PreviousInterruptEnable | Status.ModifyPrivilege | Status.TimeoutWait);
    if ((bits & Status.PreviousMode) === Status.PreviousMode) this.status |= Status.PreviousMode;
    if (bits & Status.FloatState) this.status |= Status.FloatState;
  }

  private define(name: string, register: ControlRegister): void {
    const csr = CSR_NUMBERS.get(name);
    if (csr === undefined) throw new RangeError(`No CSR is named ${name}.`);
    this.byNumber.set(csr, register);
  }

  /** fflags and frm are windows on fcsr. */
  private defineFloatField(name: string, shift: number, width: number): void {
    const { state } = this;
    const mask = ((1 << width) - 1) << shift;
    const whole = (): number => (state.dynamicRounding << 5) | state.floatFlags;
    this.define(name, {
      isEnabled: () => this.floatMode !== FloatMode.Off,
      read: () => BigInt((whole() & mask) >> shift),
      write: (value) => {
        const bits = (whole() & ~mask) | ((Number(value & 0xffn) << shift) & mask);
        state.dynamicRounding = bits >> 5;
        state.floatFlags = bits & 0x1f;
      },
    });
  }

  /** A 64-bit counter: its read-only user view, its writable machine view if it has one, and on RV32 their high halves. */
  private defineCounter(name: string, enableBit: number, count: (cycle: number) => number): void {
    const { xlen } = this.state;
    const showsCycles = name === 'cycle';
    const isEnabled = (): boolean =>
      this.inMachineMode || ((this.counterEnable.value >> BigInt(enableBit)) & 1n) === 1n;
    let offset = 0n;
    for (const suffix of xlen === 32 ? ['', 'h'] : ['']) {
      const shift = suffix === 'h' ? 32n : 0n;
      const mask = BigInt.asUintN(xlen, -1n) << shift;
      const read = (cycle: number): bigint => ((BigInt(count(cycle)) + offset) & mask) >> shift;
      const write = (value: bigint, cycle: number): void => {
        const now = BigInt(count(cycle));
        // The write takes the place of the writing instruction's own increment.
        offset = (((now + offset) & ~mask) | (value << shift)) - (now + 1n);
      };
      this.define(name + suffix, { read, isEnabled, showsCycles });
      if (name !== 'time') this.define(`m${name}${suffix}`, { read, write, showsCycles });
    }
  }
}
