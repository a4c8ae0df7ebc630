import { describe, expect, it } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { errors } from './helpers.js';

function reports(source, place, ...phrases) {
  const [first, ...others] = errors(source);
  expect(first).toMatch(new RegExp(`^test\\.s:${place}: `));
  for (const phrase of phrases) expect(first).toContain(phrase);
  expect(others).toEqual([]);
}

describe('an error gives its place, cause and remedy', () => {
  it.each([
    ['nop\n  addii a0, a0, 1', '2:3', 'Did you mean addi?'],
    ['.wrod 1', '1:1', 'Did you mean .word?'],
    ['add a0, zer0, a1', '1:9', 'Did you mean zero?'],
    ['add a0, a1, zer0', '1:13', 'Did you mean zero?'],
    ['lw a0, 4(spp)', '1:10', 'Did you mean sp?'],
    ['loop: /* x */ j lop', '1:17', 'Did you mean loop?'],
    ['csrr a0, mstatu', '1:10', 'Did you mean mstatus?'],
    ['call printf; call printf', '1:6', 'no C library', 'link an ELF'],
    ['SGTI R1,R2,#4', '1:1', 'DLX or MIPS', 'li, then write sgt'],
    ['SEQ R1,R2,R3', '1:1', 'DLX or MIPS', 'seqz'],
    ['SNE R1,R2,R3', '1:1', 'DLX or MIPS', 'snez'],
    ['SLE R1,R2,R3', '1:1', 'DLX or MIPS', 'xori'],
    ['LHI R1,#4', '1:1', 'DLX or MIPS', 'with li'],
    ['CVT.D.W F0,F2', '1:1', 'DLX or MIPS', 'fcvt'],
    ['C.LT.D F0,F2', '1:1', 'DLX or MIPS', 'flt'],
    ['TRAP #5', '1:1', 'DLX or MIPS', 'ecall'],
    ['ecal', '1:1', 'put a colon', 'Did you mean ecall?'],
    ['sret', '1:1', 'supervisor'],
    ['sh1add a0, a1, a2', '1:1', 'Zba'],
    ['vadd.vv v1, v2, v3', '1:1', 'V extension'],
    ['.attribute arch, "rv32i"\nld a0, 0(sp)', '2:1', 'only in RV64'],
    ['fadd.d f0, f1, x2', '1:16', 'floating-point register'],
    ['add a0, a1', '1:1', '"add reg, reg, reg"'],
    ['add a0, , a1', '1:9', 'missing'],
    ['addi a0, a0, 2048', '1:14', '-2048 to 2047'],
    ['lw a0, v(a1); .data; v:', '1:8', 'li or la'],
    ['c.lw a0, 2(a1)', '1:10', 'multiple of 4'],
    ['c.and t0, a0', '1:7', 'x8 to x15'],
    ['li a0, 1 << 32', '1:8', 'xlen'],
    ['lui a0, %lo(1)', '1:9', '%hi'],
    ['x: addi a0, a0, %pcrel_lo(x)', '1:26', 'label of the auipc'],
    ['1: auipc a0, %pcrel_hi(1b + 2044); lw a0, %pcrel_lo(1b + 4)(a0)', '1:52', 'upper part'],
    ['x: auipc a0, %pcrel_hi(1 +); addi a0, a0, %pcrel_lo(x)', '1:27', 'expected a number'],
    ['add a0, a0, tp, 5', '1:17', '%tprel_add'],
    ['lr.w a0, 4(a1)', '1:10', 'no offset'],
    ['beq a0, a1, 0x10', '1:13', '.+16'],
    ['beq a0, a1, -0x10', '1:13', '.-16'],
    ['j 3', '1:3', 'in bytes'],
    ['j end', '1:3', 'define the label'],
    ['j 1f', '1:3', 'no label 1:'],
    ['a:\na:', '2:1', 'line 1'],
    ['a = a + 1', '1:1', 'itself'],
    ['.word 1 / 0', '1:9', 'zero'],
    ['.word 1.5', '1:7', 'not an integer'],
    ['.byte 256', '1:7', '8 bits'],
    ['.string "abc', '1:9', 'quotes'],
    ['nop /* x', '1:5', '*/'],
    ['.bss; .word 1', '1:13', '.data'],
    ['.data; main: nop', '1:8', '.text'],
    ['.data; nop', '1:8', '.text'],
    ['.byte 1; nop; nop', '1:10', '.align 2'],
    ['la a0, v; .section .mine; v:', '1:8', 'not loaded'],
    ['nop; .org 2', '1:11', 'at least 4'],
    ['.if later; .endif; later = 1', '1:5', 'earlier'],
    ['.if 1', '1:1', '.endif'],
    ['.macro m\nnop', '1:1', '.endm'],
    ['.macro m a:req; .endm; m', '1:24', 'value for a'],
    ['.macro m\nnopp\n.endm\n m', '4:2', 'in macro m, line 2'],
    ['\x7fELF\0', '1:1', 'not a text file'],
  ])('%j', reports);
});

it.each([
  'loop',
  'done',
  'max',
  'arr .word 1',
  'b .word 1',
  'min .space 4',
  'loop addi t0, t0, 1',
  '.loop lw a0, 0(sp)',
])('takes the first word of %j for a label without its colon', (source) =>
  expect(errors(source)).toEqual([expect.stringMatching(/"\. If it is a label, put a colon after it\.$/)]),
);

describe('a limit refuses', () => {
  it.each([
    ['.macro m; m; m; .endm; m', '1:24', 'nest more than'],
    ['.rept 1 << 40; .endr', '1:1', 'expand to more than'],
    ['.rept 1000; .rept 400000; .endr; .endr', '1:13', 'expand to more than'],
    ['.macro m a; m \\a\\a\\a\\a\\a\\a\\a\\a; .endm; m x', '1:40', 'expand to more than'],
    ['.data; .zero 1 << 40', '1:14', 'too large'],
    ['.data; .zero 60 << 20; .zero 60 << 20', '1:30', 'too large'],
    ['.bss; .org 1 << 62', '1:12', 'too large'],
    ['.align 40', '1:8', '.balign'],
    ['a: .zero b - a + 1; b:', '1:10', 'depends on itself'],
  ])('%j', reports);

  it('expressions that would overflow the stack', () => {
    reports(`.word ${'('.repeat(50_000)}1`, '1:\\d+', 'too deeply');
    reports(`a: .word a${' * a'.repeat(50_000)}`, '1:10', 'too deeply');
  });
});

it('lists the errors of every stage in the order of their lines, up to fifty', () => {
  expect(errors('j nowhere\n.byte big\nbad\nbig = 999').map((text) => text.split(':')[1])).toEqual(['1', '2', '3']);
  expect(errors('bad\n'.repeat(1000)).slice(49)).toEqual([
    expect.stringMatching(/^test\.s:50:1/),
    'test.s: stopped after 50 errors.',
  ]);
});

it('stops soon when a repetition makes one error over and over', () => {
  expect(errors('.rept 400000; bad; .endr')).toEqual([
    expect.stringContaining('"bad"'),
    expect.stringContaining('stopped'),
  ]);
});

it('fails in no other way on a damaged program', () => {
  const tokens =
    String.raw`.macro m a , b = 1 ; lw \a , %lo( v ) ( sp ) ; .endm ; .data ; v: .word 1f - . , 'a' ; .float 1.5 ; .string "s" ;
    .comm c , 4 , 4 ; .org 64 ; .text ; .option rvc ; 1: m a0 ; li a1 , n ; .rept 2 ; beqz a0 , 1b ; .endr ; .align 3 ; .if 1 ;
    .insn i 3 , 0 , a0 , 0 ( a1 ) ; .else ; .endif ; .irp r , a0 ; la \r , v ; .endr ; .fill 1 , 2 , 3 ; .uleb128 n ; n = 4 / 2`.split(
      /\s+/,
    );
  const random = new Random(1);
  const anywhere = () => random.below(tokens.length);
  expect(errors(tokens.join(' '))).toEqual([]);
  for (let round = 0; round < 500; round++) {
    const damaged = tokens.with(anywhere(), tokens[anywhere()]).with(anywhere(), '');
    for (const text of errors(damaged.join(' '))) expect(text).toMatch(/^test\.s:1:\d+: /);
  }
});
