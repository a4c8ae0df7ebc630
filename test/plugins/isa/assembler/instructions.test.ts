import { describe, expect, it } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { disassemble } from '../../../../plugins/isa/riscv/encoding/disassembler.js';
import { instructionTable } from '../../../../plugins/isa/riscv/encoding/instruction-table.js';
import { build, DATA, encodings, listing, TEXT } from './helpers.js';

const bits = (fields) => parseInt(fields.replaceAll(' ', ''), 2);

describe('the formats of the specification', () => {
  it.each([
    ['sub x1, x2, x3', '0100000 00011 00010 000 00001 0110011'],
    ['addi x5, x0, -1', '111111111111 00000 000 00101 0010011'],
    ['fld f6, 34(x2)', '000000100010 00010 011 00110 0000111'],
    ['sw x7, -4(x8)', '1111111 00111 01000 010 11100 0100011'],
    ['bne x1, x2, 0xfffc', '1 111111 00010 00001 001 1110 1 1100011'],
    ['jal x1, 0x10800', '0 0000000000 1 00000000 00001 1101111'],
    ['lui x3, 0x80001', '10000000000000000001 00011 0110111'],
    ['fmadd.d f1, f2, f3, f4', '00100 01 00011 00010 111 00001 1000011'],
    ['fcvt.w.s x1, f2, rtz', '1100000 00000 00010 001 00001 1010011'],
    ['fcvt.d.w f1, x2', '1101001 00000 00010 000 00001 1010011'],
    ['amoadd.w.aq x1, x2, (x3)', '00000 1 0 00010 00011 010 00001 0101111'],
    ['csrrwi x0, frm, 3', '000000000010 00011 101 00000 1110011'],
    ['fence ir, w', '0000 1010 0001 00000 000 00000 0001111'],
    ['c.addi x10, -2', '000 1 01010 11110 01'],
    ['c.lw x8, 68(x9)', '010 000 001 11 000 00'],
    ['c.lui x1, 0xfffff', '011 1 00001 11111 01'],
    ['.half 0x0000', '0'],
    ['.word 0xffffffff', '1'.repeat(32)],
  ])('relate %s to its bits in both directions', (text, fields) => {
    expect(encodings(text)).toEqual([bits(fields)]);
    expect(disassemble(bits(fields), TEXT, 32)).toBe(text);
  });
});

describe('disassembly', () => {
  it.each([32, 64])('of any RV%i bits assembles back to them', (xlen) => {
    const random = new Random(xlen);
    const instances = instructionTable(xlen).flatMap(({ match, mask }) =>
      Array.from({ length: 8 }, () => match | (random.bits() & ~mask)),
    );
    const patterns = [...instances, ...Array.from({ length: 1000 }, () => random.bits())].map((word) =>
      (word & 3) === 3 ? word >>> 0 : word & 0xffff,
    );
    let pc = TEXT;
    const lines = patterns.map((pattern) => {
      const text = disassemble(pattern, pc, xlen);
      pc += (pattern & 3) === 3 ? 4 : 2;
      return text;
    });
    expect(encodings(lines.join('\n'), xlen)).toEqual(patterns);
  });

  it('ignores what follows a compressed instruction, and prints high addresses unsigned', () => {
    expect(disassemble(0xabcd8082 | 0, 0, 64)).toBe('c.jr x1');
    expect(disassemble(0x0000006f, 0x80000000 | 0, 32)).toBe('jal x0, 0x80000000');
  });
});

describe('pseudo-instructions', () => {
  it.each([
    ['mv a0, sp', 'addi x10, x2, 0'],
    ['ADD X1, X2, 1', 'addi x1, x2, 1'],
    ['x: bgt a0, a1, x', 'blt x11, x10, 0x10000'],
    ['fge.d a0, f1, f2', 'fle.d x10, f2, f1'],
    ['csrw mtvec, 4', 'csrrwi x0, mtvec, 4'],
    ['jalr a0, a1, 8', 'jalr x10, 8(x11)'],
    ['unimp', 'csrrw x0, cycle, x0'],
    ['li a0, 0xffffffff', 'addi x10, x0, -1'],
    ['li a0, 0x12345fff', 'lui x10, 0x12346; addi x10, x10, -1'],
    ['li a0, size; size = 0x1001', 'lui x10, 0x1; addi x10, x10, 1'],
    ['call f1@plt; f1:', 'auipc x1, 0x0; jalr x1, 8(x1)'],
    ['sw a0, rd, t0; .data; .zero 0x800; rd:', 'auipc x5, 0xfff1; sw x10, -2048(x5)'],
    ['.option pic; la a0, v; .data; v:', 'auipc x10, 0xfff0; addi x10, x10, 0'],
    ['1: auipc a0, %pcrel_hi(1b + 8); lw a1, %pcrel_lo(1b + 4)(a0)', 'auipc x10, 0x0; lw x11, 12(x10)'],
    ['.insn r OP, 0, 1, a0, a1, a2', 'mul x10, x11, x12'],
  ])('%s is %s', (source, expected) => expect(listing(source).join('; ')).toBe(expected));

  it('li builds any 64-bit value', () => {
    const random = new Random(1);
    const word = () => BigInt(random.bits() >>> 0);
    const values = Array.from(
      { length: 300 },
      () => BigInt.asIntN(64, (word() << 32n) | word()) >> BigInt(random.below(64)),
    );
    for (const value of [...values, 2n ** 63n - 1n, -(2n ** 63n), 0x7fffffffn, 0x80000000n]) {
      const built = listing(`li x1, ${value}`, 64).reduce((x1, text) => {
        const operand = BigInt(text.split(' ').at(-1));
        if (text.startsWith('lui')) return BigInt.asIntN(32, operand << 12n);
        return BigInt.asIntN(
          text.startsWith('addiw') ? 32 : 64,
          text.startsWith('slli') ? x1 << operand : x1 + operand,
        );
      }, 0n);
      expect(built).toBe(value);
    }
  });

  it.each(['1: auipc a0, %got_pcrel_hi(v); ld a0, %pcrel_lo(1b)(a0)', 'lga a0, v'])(
    '%s loads from a table of addresses',
    (code) => {
      const source = `${code}; .data; .word 0; v: .word 7`;
      expect(listing(source, 64)).toEqual(['auipc x10, 0xfff0', 'ld x10, 8(x10)']);
      expect(Buffer.from(build(source, 64).segments[1].bytes).readBigUInt64LE(8)).toBe(BigInt(DATA + 4));
    },
  );
});

describe('compression', () => {
  it.each([
    ['', 'addi'],
    ['.option rvc', 'c.addi'],
    ['.option push; .option rvc; .option pop', 'addi'],
    ['.attribute arch, "rv32imac"', 'c.addi'],
    ['.attribute 5, "rv64i2p0_m2p0_c2p0"', 'c.addi'],
    ['.attribute arch, "rv32i2p1_zicsr2p0"', 'addi'],
    ['.attribute arch, "rv64gc"; .option norvc', 'addi'],
  ])('after "%s" gives %s', (setting, mnemonic) =>
    expect(listing(`${setting}\naddi a0, a0, 1`)[0].split(' ')[0]).toBe(mnemonic),
  );
});

describe('a conditional branch', () => {
  const over = (bytes, option = 'norvc') => listing(`.option ${option}; beqz a0, 1f; .zero ${bytes}; 1:`);

  it('takes the shortest form that reaches', () => {
    expect(over(252, 'rvc')).toEqual(['c.beqz x10, 0x100fe']);
    expect(over(254, 'rvc')).toEqual(['beq x10, x0, 0x10102']);
    expect(over(4090)).toEqual(['beq x10, x0, 0x10ffe']);
    expect(over(4092)).toEqual(['bne x10, x0, 0x10008', 'jal x0, 0x11004']);
    expect(over(4092, 'rvc')).toEqual(['c.bnez x10, 0x10006', 'jal x0, 0x11002']);
  });

  it('still reaches when each of a long chain pushes the next out of range', () => {
    const count = 100;
    const link = (index) => `beqz a0, L${index}; L${index - 1}: .zero ${index === count ? 4092 : 4084}`;
    const source = `${Array.from({ length: count }, (_, index) => link(index + 1)).join('\n')}\nL${count}:`;
    const { symbols } = build(source);
    const targets = listing(source)
      .filter((text) => !text.startsWith('bne'))
      .map((text) => Number(text.split(' ').at(-1)));
    expect(targets).toEqual(Array.from({ length: count }, (_, index) => symbols.get(`L${index + 1}`)));
  });
});
