/** The names of registers, control and status registers, and rounding modes. */
import { FIRST_FLOAT_REGISTER } from '../../../contracts/index.js';

/** By register number: x0 to x31, then f0 to f31. */
export const ABI_NAMES: readonly string[] = [
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 s2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6',
  'ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7',
  'fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11',
].flatMap((names) => names.split(' '));

export function registerName(register: number): string {
  return register < FIRST_FLOAT_REGISTER ? `x${register}` : `f${register - FIRST_FLOAT_REGISTER}`;
}

/** The number of each register, by every name that it has. */
export const REGISTER_NUMBERS: ReadonlyMap<string, number> = new Map([
  ...ABI_NAMES.map((_, register) => [registerName(register), register] as const),
  ...ABI_NAMES.map((name, register) => [name, register] as const),
  ['fp', 8],
]);

/** The registers that the calling convention and system calls give a role. */
// prettier-ignore
export enum Register {
  Ra = 1, Sp, Gp, Tp, T0,
  A0 = 10, A1, A2, A3, A4, A5, A6, A7,
  Fa0 = 42,
}

/** By the value of the rounding field; 5 and 6 are reserved. */
export const ROUNDING_NAMES: readonly (string | undefined)[] = [
  'rne',
  'rtz',
  'rdn',
  'rup',
  'rmm',
  undefined,
  undefined,
  'dyn',
];

export const DYNAMIC_ROUNDING = 7;

function numbered(prefix: string, first: number, last: number, base: number, suffix = ''): [string, number][] {
  return Array.from({ length: last - first + 1 }, (_, index) => [
    `${prefix}${first + index}${suffix}`,
    base + first + index,
  ]);
}

/** The CSRs that assembly may name. A hart implements only some of them; the rest trap. */
// prettier-ignore
export const CSR_NUMBERS: ReadonlyMap<string, number> = new Map([
  ...Object.entries({
    fflags: 0x001, frm: 0x002, fcsr: 0x003,
    cycle: 0xc00, time: 0xc01, instret: 0xc02, cycleh: 0xc80, timeh: 0xc81, instreth: 0xc82,
    sstatus: 0x100, sie: 0x104, stvec: 0x105, scounteren: 0x106,
    sscratch: 0x140, sepc: 0x141, scause: 0x142, stval: 0x143, sip: 0x144, satp: 0x180,
    mstatus: 0x300, misa: 0x301, medeleg: 0x302, mideleg: 0x303, mie: 0x304, mtvec: 0x305, mcounteren: 0x306,
    menvcfg: 0x30a, mstatush: 0x310, menvcfgh: 0x31a, mcountinhibit: 0x320,
    mscratch: 0x340, mepc: 0x341, mcause: 0x342, mtval: 0x343, mip: 0x344,
    tselect: 0x7a0, tdata1: 0x7a1, tdata2: 0x7a2, tdata3: 0x7a3,
    mcycle: 0xb00, minstret: 0xb02, mcycleh: 0xb80, minstreth: 0xb82,
    mvendorid: 0xf11, marchid: 0xf12, mimpid: 0xf13, mhartid: 0xf14, mconfigptr: 0xf15,
  }),
  ...numbered('pmpcfg', 0, 15, 0x3a0), ...numbered('pmpaddr', 0, 63, 0x3b0), ...numbered('mhpmevent', 3, 31, 0x320),
  ...numbered('hpmcounter', 3, 31, 0xc00), ...numbered('hpmcounter', 3, 31, 0xc80, 'h'),
  ...numbered('mhpmcounter', 3, 31, 0xb00), ...numbered('mhpmcounter', 3, 31, 0xb80, 'h'),
]);
