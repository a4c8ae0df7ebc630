/**
 * Seeded programs made to trip a processor: few registers, so that every kind of hazard is dense; overlapping and
 * misaligned accesses to a few lines; addresses and branches that wait for divides; calls, indirect jumps, atomics, CSR
 * accesses and traps. Every one ends, and prints its memory first so that a lost store shows in its output.
 */
import { Random } from '../../kernel/index.js';

const INTEGERS = ['x5', 'x6', 'x7', 'x10', 'x11', 'x12'];
const FLOATS = ['f0', 'f1', 'f2', 'f3'];
const WINDOW_BYTES = 24;
/** Far enough apart to share a set in a small cache. */
const LINE_OFFSETS = [0, 0, 0, 56, 1024];

export function randomProgram(seed: number, blocks = 30): { source: string; xlen: 32 | 64 } {
  const random = new Random(seed);
  const pick = <T>(choices: readonly T[]): T => choices[random.below(choices.length)];
  const xlen = pick([32, 64] as const);
  const wide = (...mnemonics: string[]): string[] => (xlen === 64 ? mnemonics : []);
  const x = (): string => (random.below(12) === 0 ? 'x0' : pick(INTEGERS));
  const f = (): string => pick(FLOATS);
  // s0 points at the buffer; s1 does too, but late.
  const place = (): string => `${pick(LINE_OFFSETS) + random.below(WINDOW_BYTES)}(${pick(['s0', 's0', 's1'])})`;
  let labels = 0;

  const plain = [
    (): string =>
      `${pick(['add', 'sub', 'xor', 'and', 'or', 'sll', 'srl', 'slt', ...wide('addw')])} ${x()}, ${x()}, ${x()}`,
    (): string => `${pick(['addi', 'xori', 'andi'])} ${x()}, ${x()}, ${random.below(200) - 100}`,
    (): string => `${pick(['mul', 'mulh', 'mul', 'div', 'remu'])} ${x()}, ${x()}, ${x()}`,
    (): string => `${pick(['lb', 'lbu', 'lh', 'lhu', 'lw', 'lw', ...wide('ld', 'lwu')])} ${x()}, ${place()}`,
    (): string => `${pick(['sb', 'sh', 'sw', 'sw', ...wide('sd')])} ${x()}, ${place()}`,
    (): string => `sw ${x()}, 8(${pick(['s0', 's1'])})\n lw ${x()}, 8(${pick(['s0', 's1'])})`,
    (): string => `${pick(['fld', 'fsd', 'flw', 'fsw'])} ${f()}, ${place()}`,
    (): string => `${pick(['fadd.d', 'fmul.d', 'fdiv.d', 'fsgnj.d'])} ${f()}, ${f()}, ${f()}`,
    (): string =>
      pick([`fmadd.d ${f()}, ${f()}, ${f()}, ${f()}`, `fcvt.d.w ${f()}, ${x()}`, `flt.d ${x()}, ${f()}, ${f()}`]),
    (): string => pick([`fld f3, ${place()}\n ${pick(['fadd.d', 'fdiv.d'])} f1, f1, f3`, `fmv.d ${f()}, ${f()}`]),
    (): string => pick(['divu s1, s0, s2', 'mul s1, s0, s2', `andi s1, ${x()}, 4\n add s1, s1, s0`]),
  ];
  const rare = [
    (): string => `amoadd.w ${x()}, ${x()}, (s0)`,
    (): string => pick([`csrrw ${x()}, fflags, x0`, 'fence', `rdinstret ${x()}`, 'fence.i']),
    (): string => pick([`lw ${x()}, 0(x0)`, `sw ${x()}, 4(x0)`, 'ebreak', 'csrr x5, satp']),
    (): string => pick(['call leaf', 'jal leaf', 'la x28, leaf\n jalr x28']),
  ];
  const straight = (length: number): string =>
    Array.from({ length }, () => pick(random.below(14) === 0 ? rare : plain)()).join('\n ');
  const skip = (): string => {
    const label = `skip${labels++}`;
    const branch = pick([
      `${pick(['beq', 'bne', 'blt', 'bgeu'])} ${x()}, ${x()},`,
      `andi x29, ${x()}, 1\n bnez x29,`,
      'j',
    ]);
    return `${branch} ${label}\n ${straight(1 + random.below(4))}\n${label}:`;
  };
  const loop = (): string => {
    const label = `loop${labels++}`;
    return `li s3, ${2 + random.below(4)}\n${label}: ${straight(random.below(5))}\n ${skip()}\n addi s3, s3, -1\n bnez s3, ${label}`;
  };

  const source = `
 ${pick(['', '.option rvc'])}
_start: la x5, handler
 csrw mtvec, x5
 la s0, buffer
 mv s1, s0
 li s2, 1
 ${INTEGERS.map((register) => `li ${register}, ${random.below(1000) - 300}`).join('\n ')}
 ${FLOATS.map((register, index) => `fcvt.d.w ${register}, ${INTEGERS[index]}`).join('\n ')}
 ${Array.from({ length: blocks }, () => pick([() => straight(5), () => straight(5), skip, skip, loop])()).join('\n ')}
 csrw mtvec, x0
 li a0, 1
 mv a1, s0
 li a2, 1072
 li a7, 64
 ecall
 li a7, 93
 ecall
leaf: ${pick(plain)()}
 ret
 .balign 4
handler: csrr x30, mepc
 lbu x31, 0(x30)
 andi x31, x31, 3
 addi x30, x30, 2
 xori x31, x31, 3
 bnez x31, 1f
 addi x30, x30, 2
1: csrw mepc, x30
 mret
 .data
 .balign 64
buffer: .fill 268, 4, 0x${(random.bits() >>> 0).toString(16)}
`;
  return { source, xlen };
}
