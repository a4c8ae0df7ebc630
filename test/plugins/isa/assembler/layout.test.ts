import { describe, expect, it } from 'vitest';
import { build, DATA, listing, TEXT } from './helpers.js';

describe('the text', () => {
  it('ends just after the last instruction, where a label may stand', () => {
    const program = build('nop; j done; .align 4; done: .section .text.empty; .align 6');
    expect([program.textEnd, program.symbols.get('done'), program.segments[0].sizeBytes]).toEqual([
      TEXT + 8,
      TEXT + 8,
      8,
    ]);
  });

  it('takes a final word for an instruction unless it has a label', () => {
    expect(build('nop; .word 0x13').textEnd).toBe(TEXT + 8);
    expect(build('.align 2; _start: .align 2; .word 0x13').textEnd).toBe(TEXT + 4);
    expect(build('nop; table: .word 1, 2').textEnd).toBe(TEXT + 4);
  });

  it('gathers the executable sections and pads with nops', () => {
    const source = '.section .boot, "ax"; .align 3; ecall; .data; .word 1; .text; c.nop';
    expect(Buffer.from(build(source).segments[0].bytes).toString('hex')).toBe(
      '0100' + '0100' + '13000000' + '73000000',
    );
    expect(listing(source)).toEqual(['c.nop', 'ecall']);
  });

  it('maps each instruction to its line, and those of a macro to the call', () => {
    const { lines } = build('.macro m\nnop\n.endm\n/*\n*/ la a0, x\nx: m\n.rept 2\nnop\n.endr');
    expect([...lines]).toEqual([5, 5, 6, 8, 8].map((line, index) => [TEXT + 4 * index, line]));
  });

  it.each([
    ['nop; main: nop; _start: nop', 8],
    ['nop; main: nop', 4],
    ['.string "abc"; nop', 4],
    ['table: .word 1, 2; nop', 8],
    ['.word 0x13; nop', 0],
    ['', 0],
  ])('of "%s" is entered at offset %i', (source, offset) => expect(build(source).entry).toBe(TEXT + offset));
});

describe('the data', () => {
  it('puts zeros last, gives them no bytes, and marks the bounds', () => {
    const { segments, symbols } = build(`
      .bss; big: .zero 1 << 28
      .comm shared, 8, 8
      .section .debug_info; .word nowhere; hidden:
      .section .init_array, "aw"; .word 1
      .sdata; small: .word 2
      .data; first: .word _edata, __bss_start, __init_array_start, __init_array_end`);
    const words = new Uint32Array(segments[1].bytes.buffer);
    expect([...words]).toEqual([DATA + 24, DATA + 24, DATA + 16, DATA + 20, 1, 2]);
    expect(segments[1]).toMatchObject({ address: DATA, sizeBytes: 2 ** 28 + 32, writable: true, executable: false });
    expect(Object.fromEntries(symbols)).toMatchObject({
      first: DATA,
      big: DATA + 24,
      shared: DATA + 2 ** 28 + 24,
      _end: DATA + 2 ** 28 + 32,
      __global_pointer$: DATA + 20 + 0x800,
    });
    expect(symbols.has('hidden')).toBe(false);
  });

  it('describes thread-local storage', () => {
    const source = '.data; .byte 1; .tbss; .align 4; b: .zero 4; .tdata; .word 5; .text; addi a0, tp, %tprel_lo(b)';
    expect(build(source).threadLocal).toEqual({ address: DATA + 16, initialBytes: 4, sizeBytes: 20, alignment: 16 });
    expect(listing(source)).toEqual(['addi x10, x4, 16']);
  });

  it('gives the dynamic thread-local models their table entries', () => {
    const { segments } = build('la.tls.ie a0, t; la.tls.gd a0, t; .tbss; .zero 8; t: .zero 4');
    expect([...new Int32Array(segments[1].bytes.buffer)]).toEqual([8, 1, 8 - 0x800]);
  });

  it("lets a program's own label replace the linker's, and keeps addresses signed", () => {
    const { symbols } = build('j end; end: device = 0x80000000');
    expect([symbols.get('end'), symbols.get('device')]).toEqual([TEXT + 4, -(2 ** 31)]);
  });
});

it.each([
  ['nop', undefined, 32],
  ['li a0, 1 << 40; ld a0, 0(sp)', undefined, 64],
  ['sext.w a0, a0', undefined, 64],
  ['.if 0; ld a0, 0(sp); .endif; ld: nop', undefined, 32],
  ['.attribute arch, "rv64i"', undefined, 64],
  ['.attribute arch, "rv64i"', 32, 32],
])('"%s" with xlen %s is RV%i', (source, xlen, expected) => expect(build(source, xlen).xlen).toBe(expected));
