import { describe, expect, it } from 'vitest';
import { decodeText } from '../../../../lab/input/files.js';
import { loadScenario } from '../../../../lab/input/scenario.js';
import { assemble } from '../../../../plugins/isa/riscv/assembler/index.js';
import { memoryFiles } from '../../../../web/worker/memory-files.js';
import { fuzz } from '../../../support/fuzz.js';
import { run, workspace } from '../../../support/machines.js';
import { build, data, errors, listing } from './helpers.js';

function same(written, gnu) {
  expect(build(written).segments).toEqual(build(gnu).segments);
}

const load = (files, choices = {}) =>
  loadScenario(Object.keys(files)[0], { ...workspace, files: memoryFiles(Object.entries(files)) }, choices);

const TEXTBOOK = `
Loop:   L.D     F0,0(R1)     ;F0=array element
        ADD.D   F4,F0,F2     ;add scalar in F2
        S.D     F4,0(R1)     ;store result; don't wait
;       S.D     F4,8(R1)
        DADDUI  R1,R1,#-8    ;i = i - 1
                             ;8 bytes (per DW)
        BNE     R1,R2,Loop   ;note: branch R1!=R2`;

const RARS = `
.eqv PRINT_INT 1
.eqv SUM t2
.macro say (%text)
        .data
text:   .asciiz %text
        .text
        la a0 text
        li a7 4
        ecall
.end_macro
.macro say (%text, %register)
        say (%text)
        mv a0, %register
        li a7, PRINT_INT
        ecall
.end_macro
        .data
values: .word 5:3, 1,
              2, -3
first:  .word 100
        .text
main:   lw SUM, first
        la t0 values
        LI T1 6
next:   lw t3 (t0)
        add SUM SUM t3   // accumulate
        addi t0 t0 4
        addi t1 t1 -1
        beqz t1 done
        b next
done:   say("a, b: ", SUM)
        say "\\n"
        li a7 10
        ecall`;

describe('spellings', () => {
  it.each([
    [TEXTBOOK, 'l: fld f0, 0(x1); fadd.d f4, f0, f2; fsd f4, 0(x1); addi x1, x1, -8; bne x1, x2, l'],
    ['LD F6 34+ R2\nMULTD F0 F2 F4\nSD 0(R1),F4', 'fld f6, 34(x2); fmul.d f0, f2, f4; fsd f4, 0(x1)'],
    ['SUBI R1,R1,#8\nDSUBU R1,R2,R3\nADDF F1,F2,F3', 'addi x1, x1, -8; sub x1, x2, x3; fadd.s f1, f2, f3'],
    ['DSLT R1,R2,R3\nDSLTU R1,R2,R3', 'slt x1, x2, x3; sltu x1, x2, x3'],
    ['DSLTI R1,R2,#-4\nDSLTIU R1,R2,#4', 'slti x1, x2, -4; sltiu x1, x2, 4'],
    ['TRAP 0\nend: trap #0\nj trap #1\ntrap: HALT', 'ebreak; ebreak; j t; t: ebreak'],
    ['DIV.D F0,F2,F4\nDIV R1,R2,R3\nMOV.D F0,F2', 'fdiv.d f0, f2, f4; div x1, x2, x3; fmv.d f0, f2'],
    ["li a0 -1\nli a1 ' '\nlw a0 -4 (sp)\nx: jal ra x", 'li a0, -1; li a1, 32; lw a0, -4(sp); x: jal x'],
    ['x: lui a0 %hi(x)\naddi a0, a0 1 + 2', 'x: lui a0, %hi(x); addi a0, a0, 3'],
    ['addi\u00a0a0,\u202fa0, \u22121\u200b\nli a1, \u2018a\u2019 # it\u2019s', 'addi a0, a0, -1; li a1, 97'],
    ['nop; ret ; return to the caller', 'nop\nret'],
  ])('%j', same);

  it("leaves GNU's meanings alone", () => {
    expect(listing('r1 = 5; add a0, a0, r1; li a1, 3 -1 #2')).toEqual(['addi x10, x10, 5', 'addi x11, x0, 2']);
    expect(data('.byte 3 -1; .ascii "a" "b"')).toBe('026162');
    expect(errors('nop; addii a0, a0, 1')).toEqual([expect.stringMatching(/1:6: .*addi\?/)]);
  });

  it('takes the width from integer loads alone', () => {
    expect([build('LD F0,0(R1)').xlen, build('LD R2,0(R1)').xlen]).toEqual([32, 64]);
  });

  it('reads lists of data', () => {
    expect(data(".byte 1 2 -3\n4, ':', 7 : 2\n.equ n 2\n.float 1.0:n")).toBe('0102fd043a0707000000803f0000803f');
    expect(data('.ascii \u201ca\u2013\u201d, "\u00a0"')).toBe('61e28093c2a0');
    expect([...assemble('.data; .byte 3 -1', { name: 'a', dialect: 'venus' }).segments[1].bytes]).toEqual([3, 255]);
  });
});

describe('calls', () => {
  const outcome = (source, dialect?) => run(load({ 'a.s': source }, { dialect }), 'functional');
  const VENUS = 'li a0 1\nli a1 42\necall\nli a0 11\nli a1 33\necall\nli a0 17\nli a1 3\necall';

  it('runs a program for RARS', () => expect(outcome(RARS).stdout).toBe(`a, b: ${100 + 15 + 1 + 2 - 3}\n`));

  it('knows Venus by a7 being zero, or by being told', () => {
    expect(outcome(VENUS)).toMatchObject({ stdout: '42!', exit: { code: 3 } });
    expect(outcome(`li a7 1\n${VENUS}`, 'venus').stdout).toBe('42!');
    expect(outcome(`li a7 1\n${VENUS}`).stdout).toBe('11117');
    expect(outcome(VENUS, 'linux').stdout).toBe('');
    expect(outcome('li a0 77\necall', 'venus').exit.reason).toBe('fault');
  });

  it("takes Ripes's float from a0, if the scenario says so", () => {
    const scenario = load({ 'a.yaml': 'dialect: ripes\nsource: li a0, 0x3fc00000; li a7, 2; ecall' });
    expect(run(scenario, 'functional').stdout).toBe('1.5');
  });

  it('draws every number below a bound', () => {
    const { stdout } = outcome('.rept 60; li a1, 3; li a7, 42; ecall; li a7, 1; ecall; .endr');
    expect(new Set(stdout)).toEqual(new Set('012'));
  });
});

describe('.include', () => {
  it('starts at the including file, and brings in macros', () => {
    const { program } = load({
      'a.s': '.include "lib/b.s"\nnop; twice',
      'lib/b.s': '.include "c.s"\nnop',
      'lib/c.s': '.macro twice\nnop\nnop\n.end_macro',
    });
    expect([...program.lines.values()]).toEqual([1, 2, 2, 2]);
  });

  it.each([
    ['nop\n  bad', /^b\.s:2:3: unknown instruction/],
    ['.include "a.s"', /^b\.s:1:10: .*inside itself/],
    ['.include "c.s"', /^b\.s:1:10: .*no file c\.s/],
    ['.irpc n, 0123456789abcdef; .irpc m, 0123456789abcdef; .rept 4000; .endr; .endr; .endr', /expand to more/],
  ])('reports %j', (text, message) => {
    expect(() => load({ 'a.s': '.include "b.s"', 'b.s': text })).toThrow(message);
  });
});

it('limits what RARS macros and .eqv generate', () => {
  expect(errors('.macro m\nm\n.end_macro\nm')[0]).toContain('nest more than');
  const doubling = Array.from({ length: 40 }, (_, n) => `.eqv a${n + 1} a${n}+a${n}+${'b'.repeat(1000)}`).join('\n');
  expect(errors(doubling)[0]).toContain('expand to more than');
});

it('gives an error or a result for damaged programs', () => {
  const samples = [TEXTBOOK, RARS, Buffer.from(TEXTBOOK), Buffer.from(RARS)];
  fuzz(samples, 200, (bytes) => build(decodeText(bytes)));
});
