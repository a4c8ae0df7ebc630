import { describe, expect, it } from 'vitest';
import { assemble } from '../../../../plugins/isa/riscv/assembler/index.js';
import { run } from '../system/harness.js';
import { build, DATA, data, encodings, errors, listing } from './helpers.js';

const RARS_DATA = 0x10010000;
const inDialect = (dialect, source) => assemble(source, { name: 'test.s', dialect });
const offsets = ({ symbols }, names) => [...names].map((name) => symbols.get(name) - RARS_DATA);

describe('a program for RARS', () => {
  const UNALIGNED = '.data\n.byte 1\nw: .word 2\n';

  it('aligns each number to its size, with the labels before it', () => {
    const source = `.data
      a: .byte 1
      b: .half 2
         .byte 3
      c:
      d: .word 4, d
         .byte 5
      e: .double 1
         .string "a"
      f: .float 1
         .byte 6
      g: .dword 7
         .byte 8
      h: .align 2
         .space 1
      i: .space 1`;
    const program = inDialect('rars', source);
    expect(offsets(program, 'abcdefghi')).toEqual([0, 2, 8, 8, 24, 36, 48, 60, 61]);
    expect(Buffer.from(program.segments[1].bytes).readUInt32LE(12)).toBe(RARS_DATA + 8);
  });

  it('stops aligning from .align 0 to the next .data', () => {
    const source = '.data\n.align 0\n.byte 1\na: .word 2\n.data\nb: .word 3';
    expect(offsets(inDialect('rars', source), 'ab')).toEqual([1, 8]);
  });

  it.each(['.macro m\n.end_macro', '.word 0:2', '.eqv N 4', '.text 0x400000', '.data 0x10010100'])(
    'is known by a later %j, unless a dialect is given',
    (evidence) => {
      expect(build(UNALIGNED + evidence).symbols.get('w')).toBe(RARS_DATA + 4);
      expect(inDialect('venus', UNALIGNED + evidence).symbols.get('w')).toBe(DATA + 1);
    },
  );

  it.each(['', '.eqv N, 4', '.macro m\n.endm', '.data 0', ".byte ':'"])('is not known by %j', (source) => {
    expect(build(UNALIGNED + source).symbols.get('w')).toBe(DATA + 1);
  });

  it('finds its data by number', () => {
    const guest = run(inDialect('rars', '.data\n.word 7\n.text\nlui t0, 0x10010\nlw a0, 0(t0)\nauipc a1, 0'));
    expect(['a0', 'a1'].map(guest.register)).toEqual([7, 0x400008]);
  });
});

describe('an address after .data or .text', () => {
  it('places blocks in any order, and a bare directive continues the last', () => {
    const program = build(`
      .data 0x10010100
      a: .word 1
      .text 0x3000
      main: lw a0, a
            j far
      .data 0x10000000
      b: .word 2
      .text 0x3100
      far: lw a1, b
      .data
      c: .word 3
      .text
      lw a2, c`);
    const addresses = ['a', 'b', 'c', 'main', 'far'].map((name) => program.symbols.get(name));
    expect(addresses).toEqual([0x10010100, 0x10000000, 0x10000004, 0x3000, 0x3100]);
    const guest = run(program);
    expect([...['a0', 'a1', 'a2'].map(guest.register), guest.hart.exit.reason]).toEqual([1, 2, 3, 'end']);
  });

  it('may put the data below the text', () => {
    expect(run(build('.data 0x0\n.word 5\n.text\nlw a0, 0(x0)')).register('a0')).toBe(5);
  });

  it.each([
    ['.data\n.word 1, 2\n.data 0x10010004\n.word 3', /3:7: .*already in use. Give 0x10010008/],
    ['nop\nnop\n.data 0x400004\n.word 1', /3:7: the data overlaps the text/],
    ['.data\n.word 1\n.data 0x60000000\n.word 1', /3:7: .*too far/],
    ['.data 0xffff0000', /1:7: .*below 0x70000000/],
    ['.text 1', /1:7: there are no subsections/],
  ])('is refused in %j', (source, message) => expect(errors(source)).toEqual([expect.stringMatching(message)]));
});

it('separates data at blanks if any instruction omits a comma', () => {
  const LIST = '.byte 5 -3 -2\n.text\n';
  expect(data(`${LIST}addi a0 x0 1`)).toBe('05fdfe');
  expect(data(`${LIST}li a0 -1`)).toBe('05fdfe');
  expect(data(`${LIST}addi a0, x0, 3 -1\nlw a0, 4 (sp)\nret`)).toBe('00');
  expect([...inDialect('linux', `.data\n${LIST}li a0 1`).segments[1].bytes]).toEqual([0]);
});

describe('a number as a target', () => {
  it('is a distance if it is small and decimal', () => {
    expect(encodings('beq x1, x2, 8\njal x0, -12\nbnez a0 +4\nj 0')).toEqual([
      0x00208463, 0xff5ff06f, 0x00051263, 0x6f,
    ]);
    expect(encodings('beq x1, x2, .+8\njal x0, .-12')).toEqual([0x00208463, 0xff5ff06f]);
  });

  it('is otherwise an address', () => {
    expect(listing('nop\nj 65536\nj 0x100').slice(1)).toEqual(['jal x0, 0x10000', 'jal x0, 0x100']);
    expect(inDialect('linux', 'j 256').segments).toEqual(build('j 0x100').segments);
    expect(() => inDialect('linux', 'beq x1, x2, 12')).toThrow('write .+12');
  });
});
