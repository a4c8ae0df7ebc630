import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../kernel/index.js';
import { assemble } from '../../plugins/isa/riscv/assembler/index.js';
import { PLACEHOLDERS, pseudoInstructions } from '../../plugins/isa/riscv/assembler/pseudo-instructions.js';
import { defaultRounding, disassemble, encode } from '../../plugins/isa/riscv/encoding/disassembler.js';
import { instructionTable } from '../../plugins/isa/riscv/encoding/instruction-table.js';
import { ABI_NAMES, CSR_NUMBERS } from '../../plugins/isa/riscv/encoding/names.js';
import { expectSameAsGnu, gnu, TEXT_START } from './assembler-reference.js';
import { scratchFolder } from './tools.js';

const folder = scratchFolder();
const pick = (random, choices) => choices[random.below(choices.length)];
const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);

/** The values at which a compressed form begins or ceases to apply. */
const REGISTERS = [0, 1, 2, 7, 8, 15, 16];
const IMMEDIATES = [
  0, 1, 2, 4, 8, 16, 31, 32, 63, 124, 128, 248, 252, 256, 496, 504, 512, 1020, 1024, -1, -16, -32, -33, -48, -512, -528,
];

/** Instances of a row: each field at its edges and with each bit alone, at random, and around the compressed forms. */
function instancesOf(row, random, isCompressible) {
  const anyValue = (field) => field.min + field.step * random.below((field.max - field.min) / field.step + 1);
  const edges = (field) => [field.min, field.max, 0, -field.step, ...Array.from({ length: 20 }, (_, bit) => 2 ** bit)];
  const thresholds = (field) => (field.notation.endsWith('Register') ? REGISTERS : IMMEDIATES);
  return [
    ...row.fields.flatMap((field, index) => edges(field).map((value) => row.fields.map(anyValue).with(index, value))),
    ...Array.from({ length: 12 }, () => row.fields.map(anyValue)),
    ...(isCompressible ? product(row.fields.map(thresholds)) : []),
  ].filter((values) =>
    row.fields.every((field, index) => field.accepts(values[index]) && isKnownToGnu(row, field, values[index])),
  );
}

/** GNU cannot spell an empty fence, a shift by zero in two bytes, or a rounding mode for an exact conversion. */
function isKnownToGnu({ mnemonic }, { notation }, value) {
  if (notation === 'rounding') return defaultRounding(mnemonic) !== 0 || value === 0;
  return value !== 0 || !(notation === 'fence' || (notation === 'number' && /^c\.s[lr][la]i$/.test(mnemonic)));
}

/** The disassembly, with a target written as a distance so that it can stand anywhere. */
function spell(row, values, xlen) {
  const text = disassemble(encode(row, values), 0, xlen);
  return row.fields.at(-1)?.notation === 'relative' ? text.replace(/0x\w+$/, `. + ${values.at(-1)}`) : text;
}

describe.each([32, 64])('RV%i', (xlen) => {
  describe.each(['norvc', 'rvc'])('with .option %s', (option) => {
    const check = (lines) => expectSameAsGnu(folder, [`.option ${option}`, ...lines].join('\n'), xlen);

    it('encodes every row of the table as GNU does', () => {
      const random = new Random(xlen);
      const table = instructionTable(xlen);
      const rows = table.filter((row) => option === 'rvc' || row.lengthBytes === 4);
      const lines = rows.map((row) => {
        const isCompressible = option === 'rvc' && table.some((other) => other.expandsTo === row);
        return instancesOf(row, random, isCompressible).map((values) => spell(row, values, xlen));
      });
      expect(lines.filter((instances) => instances.length === 0)).toEqual([]);
      // The padding keeps the furthest backward jump above address zero.
      check(['.zero 0x100000', ...lines.flat()]);
    });

    it('expands every pseudo-instruction as GNU does', () => {
      const lines = pseudoInstructions(xlen).flatMap(([written]) => {
        const [mnemonic, ...placeholders] = written.split(/,? /);
        // GNU 2.40 lacks lga. Thread-local addresses and pause need settings, so other tests cover them.
        if (/^(lga|la\.tls|pause)/.test(mnemonic) || placeholders.length === 4) return [];
        if (mnemonic.startsWith('c.') && option === 'norvc') return [];
        const isSmall = /^(s[lr][la]|csr|fs|c\.)/.test(mnemonic);
        const choices = {
          integerRegister: mnemonic.startsWith('c.') ? ['s0', 'a5'] : ['zero', 'ra', 'sp', 's0', 'a5', 't6'],
          floatRegister: ['ft0', 'fs0', 'f31'],
          number: isSmall
            ? ['1', '31', ...(mnemonic === 'c.nop' ? [] : ['0'])]
            : ['0', '4', '-32', '16', '64', '2047', '-2048'],
          relative: /^(b|j$|jal)/.test(mnemonic) ? ['. + 8', '. - 300', 'first'] : ['datum', 'datum + 0x7ff', 'first'],
          memory: ['(ra)', '0(a0)', '-4(sp)'],
          csr: ['mstatus', '0x7c0'],
        };
        const operands = product(placeholders.map((name) => choices[PLACEHOLDERS.get(name)]));
        return operands.map((list) => `${mnemonic} ${list.join(', ')}`);
      });
      check(['.data', '.word 1', 'datum: .word 2', '.text', 'first: unimp', ...lines]);
    });

    it('loads constants by the same sequences as GNU', () => {
      const random = new Random(7);
      const bits = (count) => BigInt.asUintN(count, (BigInt(random.bits()) << 32n) ^ BigInt(random.bits()));
      const powers = Array.from({ length: xlen }, (_, bit) => 1n << BigInt(bit));
      const values = [
        ...powers.flatMap((power) =>
          [0n, 1n, -1n, 0x7ffn, 0x800n, -0x800n, -0x801n].flatMap((near) => [power + near, near - power]),
        ),
        ...Array.from({ length: 2000 }, () => bits(1 + random.below(xlen)) << BigInt(random.below(xlen))),
      ];
      const load = (value) => {
        const register = pick(random, ['a0', 'sp', 't6']);
        if (BigInt.asIntN(32, value) !== value) return `li ${register}, ${BigInt.asUintN(xlen, value)}`;
        return `${pick(random, ['li', 'la'])} ${register}, ${value}`;
      };
      check(values.map(load));
    });

    it('lengthens the branches that GNU lengthens', () => {
      const random = new Random(3);
      const count = 1500;
      const lines = Array.from({ length: count }, (_, index) => {
        const target = Math.max(
          0,
          Math.min(count - 1, index + pick(random, [1, -1]) * random.below(pick(random, [20, 400]))),
        );
        const branch = pick(random, ['beqz a0,', 'bnez t0,', 'bltu a1, a2,', 'bge s1, t3,', 'j', 'jal']);
        return `L${index}: ${branch} L${target}; .fill ${random.below(8)}, 4, 0x13`;
      });
      check([...lines, 'beqz a0, cold; j cold', '.section .text.cold, "ax"', 'cold: bne a0, a1, L0']);
    });
  });

  it('knows the registers and CSRs by the names that GNU does', () => {
    const registers = ABI_NAMES.map((name, number) => (number < 32 ? `not ${name}, fp` : `fneg.s ${name}, f0`));
    expectSameAsGnu(
      folder,
      [...registers, ...[...CSR_NUMBERS.keys()].map((name) => `csrr a0, ${name}`)].join('\n'),
      xlen,
    );
  });

  it('accepts the compressed patterns that objdump accepts, and assembles each back from its text', () => {
    const patterns = Array.from({ length: 65536 }, (_, bits) => bits).filter((bits) => (bits & 3) !== 3);
    const bytes = Buffer.from(Uint16Array.from(patterns).buffer);
    const file = join(folder, 'patterns.bin');
    writeFileSync(file, bytes);
    const listing = gnu(
      'objdump',
      '-D',
      '-z',
      '-bbinary',
      `-mriscv:rv${xlen}`,
      '-Mno-aliases,numeric',
      `--adjust-vma=${TEXT_START}`,
      file,
    );
    const theirs = [...String(listing).matchAll(/^ +\w+:\t\w{4} +\t([^#\n]*)/gm)].map(([, text]) => text.trim());
    const ours = patterns.map((bits, index) => disassemble(bits, TEXT_START + 2 * index, xlen));
    expect(theirs).toHaveLength(patterns.length);

    const normal = (text) => text.replace(/[\s,]+/g, ' ').replace(/0x[\da-f]+/g, Number);
    const expected = theirs.map((text, index) => {
      // objdump prints three kinds of encoding that the specification reserves.
      const isReserved =
        /^c\.unimp|^c\.addi16sp\tx2,0$/.test(text) || (xlen === 32 && /^c\.s[lr][la]i\t.*0x[23].$/.test(text));
      if (isReserved || text.startsWith('.')) return `.half ${patterns[index]}`;
      return normal(text)
        .replace(/64 (x\d+)$/, ' $1 0')
        .replace(/^c\.addi x0 0$/, 'c.nop');
    });
    expect(
      ours
        .map(normal)
        .flatMap((text, index) => (text === expected[index] ? [] : [[text, expected[index]]]))
        .slice(0, 10),
    ).toEqual([]);
    expect(bytes.equals(assemble(ours.join('\n'), { name: 'a.s', xlen }).segments[0].bytes)).toBe(true);
  });
});

describe('against GNU', () => {
  const check = (source) => expectSameAsGnu(folder, source, 64);

  it('evaluates random expressions alike', () => {
    const random = new Random(11);
    const operators = '* << >> | & ^ ! + - == != <> < <= > >= && ||'.split(' ');
    function expression(depth) {
      if (depth === 0) return pick(random, ['0', '1', '7', '0x7fffffffffffffff', '017', '0b101', "'a'", '4096', 'K']);
      const left = expression(depth - 1);
      const operator = pick(random, operators);
      return pick(random, [
        `${pick(random, ['-', '~', '!'])}(${left})`,
        `(${left}) ${pick(random, ['/', '%'])} 13`,
        /<<|>>/.test(operator)
          ? `((${left}) ${operator} ${random.below(64)})`
          : `${left} ${operator} (${expression(depth - 1)})`,
        `${left} ${pick(random, operators.slice(3))} ${expression(0)} << 2`,
      ]);
    }
    check(['K = -5', '.data', ...Array.from({ length: 2000 }, () => `.dword ${expression(4)}`)].join('\n'));
  });

  it('rounds random decimals alike', () => {
    const random = new Random(5);
    const decimal = (range) =>
      `${pick(random, ['', '-'])}${1 + random.below(9)}.${random.below(1e9)}${random.below(1e9)}e${random.below(2 * range) - range}`;
    check(
      ['.data', ...Array.from({ length: 1000 }, () => `.float ${decimal(37)}; .double ${decimal(300)}`)].join('\n'),
    );
  });

  it('lays out data alike', () => {
    check(String.raw`
      .data
      a: .byte 1, -128, 255, 'x', '\n', '#', ';', ',', '\\', '\''
      .balign 4, 0xee
      .half -1, 0x1234; .p2align 3,, 2; .byte 9; .p2align 4,, 2; .balign 2; .balignw 16, 0xabcd
      .word a, b - a, . - a, c, 1f; .dword b + 8, -2
      1: .ascii "a,b;#c//", "\t\"\\\101\x41\0" "z"; .string "é", ""; .string16 "ab"
      .irp n, 0, 63, 64, 127, 128, 624485, -1, -65; .uleb128 \n; .sleb128 \n; .endr
      .fill 3, 2, 0x1234; .fill 2; .fill 1, 8, -1; .space 3, 7; .zero 200; .skip n
      .float 0f1.5, inf, -inf, nan, 1e-45, 3; .double -0.0, .5, 4.9e-324, nan
      b: .org 0x200, 0x55
      . = . + 3
      .set v, 1; .byte v; .set v, v + 1; .byte v
      .pushsection .text; nop; .popsection; .byte 4; .text; .previous; .byte 5
      c = b + 2
      n = 5`);
  });

  it('expands macros alike', () => {
    check(String.raw`
      .macro sum from=0, to=5
        .byte \from
        .if \to - \from
          sum "(\from + 1)", \to
        .endif
      .endm
      .macro table name:req, size, values:vararg
        \name\()_start: .\size \values
        .Lunique\@: .byte \@, .Lunique\@ - \name\()_start
        .ifb \values
          .exitm
        .endif
        .irp value, \values
          .byte 1\value
        .endr
      .endm
      .macro define name, value
        .macro \name extra
          .byte \value\(), \extra
        .endm
      .endm
      .data
      sum; sum 2 4; sum to=1; SUM , 2; sum 1 + 1, 3
      table t, half, 1, 2, 3
      table u, word
      define six, 6; six 7; .purgem six; define six, 8; six 9
      .irpc digit, 123; .rept \digit; .byte \digit; .endr; .endr
      .ifdef t_start; .byte 1; .elseif 1; .byte 2; .else; .byte 3; .endif
      .ifc a, b; .if missing; .endif; .elseif 0; .byte 4; .else; .byte 5; .endif
      .ifeqs "x", "x"; .byte 6; .endif; .iflt -1; .byte 7; .endif; .ifgt 0; .byte 8; .endif`);
  });

  it('resolves relocation operators and .insn alike', () => {
    check(`
      .data; .zero 0x7fc; v: .word 1, 2
      .section .tdata, "awT"; .zero 0x900; t: .word 1
      .text
      lui a0, %hi(v + 4); lw a1, %lo(v + 4)(a0); sw a1, %lo(v)(a0); addi a0, a0, %lo(v+4); li a0, %lo(v)
      j 2f
      1: sw a1, %pcrel_lo(2f)(a0)
      2: auipc a0, %pcrel_hi(v); addi a0, a0, %pcrel_lo(2b)
      3: auipc a0, %pcrel_hi(v + 0x100); lw a1, %pcrel_lo(3b + 4)(a0); lw a1, %pcrel_lo(3b)+8(a0)
      lui a5, %tprel_hi(t); add a5, a5, tp, %tprel_add(t); lw a0, %tprel_lo(t)(a5)
      lui a0, %hi(0x12345fff); addi a0, a0, %lo(0x12345fff)
      f1: call f1@plt; lw a0, (4 + 4)(sp); lw a0, (sp); amoadd.w a0, a1, 0(a2)
      .insn r 0x33, 0, 0x20, a0, a1, a2; .insn r MADD, 1, 1, fa0, fa1, fa2, fa3; .insn r4 0x43, 0, 0, a0, a1, a2, a3
      .insn i OP_IMM, 0, a0, a1, -13; .insn i LOAD, 2, a0, 4(a1); .insn s STORE, 2, a0, %lo(v)(a1)
      .insn b BRANCH, 1, a0, a1, f1; .insn u LUI, a0, 0xfffff; .insn j JAL, ra, f1; .insn 0x13; .insn 4, 0x0b
      .option rvc; .insn 2, 0x4501; .align 4; c.unimp; .option arch, -c; nop; .option arch, +zihintpause; pause`);
  });
});
