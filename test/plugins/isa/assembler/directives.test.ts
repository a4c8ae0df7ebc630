import { describe, expect, it } from 'vitest';
import { data } from './helpers.js';

const produces = (source, bytes) => expect(data(source)).toBe(bytes.replaceAll(' ', ''));

describe('data', () => {
  it.each([
    ['.byte -128, 255; .half 0x1234; .word -2; .dword 1 << 56', '80ff 3412 feffffff 0000000000000001'],
    [String.raw`.ascii "a#;", "\n\101\x42\""; .string "é"`, '61233b 0a414222 c3a900'],
    [String.raw`.byte 'a', 'b, '\n', ';', '\'', ','`, '61 62 0a 3b 27 2c'],
    ['.uleb128 624485; .sleb128 -123456', 'e58e26 c0bb78'],
    ['a: .uleb128 b - a; .zero 127; b:', `8101 ${'00'.repeat(127)}`],
    ['.fill 2, 2, 0x102; .space 2, 9; .zero n; n = 1', '02010201 0909 00'],
    ['.byte 1; .align 2; .byte 2; .balign 2, 7; .p2align 4,, 3; .byte 3', '01000000 0207 03'],
    ['.byte 1; .org 3, 8; . = . + 1; .byte 2', '01 0808 00 02'],
    ['.float 1.5, -0.0, 1e-45; .double 0.1', '0000c03f 00000080 01000000 9a9999999999b93f'],
    ['.byte 1; .pushsection .rodata; .byte 4; .popsection; .byte 2; .text; .previous; .byte 3', '01020304'],
    ['.byte 1 /* a; "b */, 2 // c\n/* d\n*/ .byte 3 # e /*\r\n.byte 4\r\n', '01020304'],
  ])('%s', produces);

  it('rounds a single once, where going through a double would round twice', () => {
    // 1 + 2 ** -24 is halfway between two singles, and a double cannot hold the last digit.
    produces('.float 1.000000059604644775390625, 1.0000000596046447753906251', '0000803f 0100803f');
  });
});

describe('expressions and symbols', () => {
  it.each([
    ['.byte 1 + 2 << 3, 1 + 2 & 2, 7 / -2, -7 % 4, 010, 0b11', '11 03 fd fd 08 03'],
    ['.byte 1 < 2, 2 && 3, !5, ~1, -1 >> 60, (1 << 63) * 2', 'ff 01 00 fe 0f 00'],
    ['.byte v; .set v, 1; .byte v; v = v + 1; .byte v', '01 01 02'],
    ['1: .byte 1f - 1b; 1: .byte 1f - 1b, 0; 1:', '01 02 00'],
    ['a: .word b; .align 3; b: .byte (b - a) / 4', '08000010 00000000 02'],
    ['.weak w; .weakref r, gone; .byte w, r, 1', '00 00 01'],
    ['"été": .word "été", été + 1', '00000010 01000010'],
  ])('%s', produces);

  it('evaluates each symbol once, however often it is used', () => {
    const doublings = Array.from({ length: 60 }, (_, index) => `s${index} = s${index + 1} + s${index + 1}`);
    produces(`.dword s0; ${doublings.join(';')}; s60 = b - a; a: .byte 0; .align 0; b:`, '0000000000000010 00');
  });
});

describe('macros, repetitions and conditionals', () => {
  it.each([
    [
      String.raw`.macro m a, b=7; .byte \a, \b; .endm; m 1; m 2 3; m b=5, a=4; m 1 + 1, "8, 9"`,
      '0107 0203 0405 020809',
    ],
    [String.raw`.macro m a, r:vararg; .byte \r, \a\()0; .endm; m 1, 2, 3`, '02030a'],
    [String.raw`.macro m; l\@: .byte \@; .endm; m; m`, '0001'],
    [String.raw`.macro m n; .if \n == 0; .exitm; .endif; .byte \n; m (\n - 1); .endm; m 3`, '030201'],
    ['.macro nop; .byte 1; .endm; nop; .purgem nop; .macro nop; .byte 2; .endm; nop', '0102'],
    ['i = 0; .rept 2; .rept 2; .byte i; i = i + 1; .endr; .endr; .rept 0; bad; .endr', '00010203'],
    [String.raw`.irp a, 1, 2; .irpc b, 34; .byte 0x\a\()\b; .endr; .endr`, '13142324'],
    ['.if 0; .if bad; .else; bad; .endif; .elseif 1; .byte 1; .else; bad; .endif', '01'],
    [
      '.ifndef a; a: .byte 1; .endif; .ifdef a; .byte 2; .endif; .ifc x, y; bad; .endif; .ifb; .byte 3; .endif',
      '010203',
    ],
    ['a: .byte 1; .if . - a == 1; .byte 2; .endif; .end; bad', '0102'],
  ])('%s', produces);
});
