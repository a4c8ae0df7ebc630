import { describe, expect, it } from 'vitest';
import { finish, registers, trapped } from './harness.js';

describe('control and status registers', () => {
  it.each([
    // I, M, A, F, D, C and U are bits 8, 12, 0, 5, 3, 2 and 20.
    ['misa', 0x4010112dn, 0x800000000010112dn],
    ['mstatus', 0x80227888n, 0x8000000200227888n],
    ['mscratch', 0xffffffffn, 0xffffffffffffffffn],
    ['mepc', 0xfffffffen, 0xfffffffffffffffen],
    ['mtvec', 0xfffffffdn, 0xfffffffffffffffdn],
    ['mie', 0x888n, 0x888n],
    ['mip', 0n, 0n],
    ['mcounteren', 7n, 7n],
    ['mhpmcounter3', 0n, 0n],
    ['fflags', 0x1fn, 0x1fn],
    ['frm', 7n, 7n],
    ['fcsr', 0xffn, 0xffn],
  ])('keeps only the legal bits of %s', (name, ...expected) => {
    const read = (xlen) => registers(finish(`li t0, -1\n csrw ${name}, t0\n csrr a0, ${name}`, { xlen }), 'a0')[0];
    expect([read(32), read(64)]).toEqual(expected);
  });

  it('returns the old value while it writes, sets or clears', () => {
    const hart = finish(`
      csrwi mscratch, 12
      li a0, 5
      csrrw a0, mscratch, a0
      csrrsi a1, mscratch, 2
      csrrc a2, mscratch, a0
      csrr a3, mscratch`);
    expect(registers(hart, 'a0 a1 a2 a3')).toEqual([12n, 5n, 7n, 3n]);
  });

  it.each([
    ['csrr a0, mhartid', 32, 'none'],
    ['csrrsi a0, cycle, 0', 32, 'none'],
    ['csrrs a0, cycle, a1', 32, 2],
    ['csrw mhartid, zero', 32, 2],
    ['csrr a0, pmpaddr0', 32, 2],
    ['csrr a0, medeleg', 32, 2],
    ['csrr a0, 0xc80', 32, 'none'],
    ['csrr a0, 0xc80', 64, 2],
    ['csrw mstatus, zero\n frflags a0', 64, 2],
  ])('on %j, RV%i traps with cause %s', (text, xlen, cause) => {
    expect(trapped(text, { xlen }).cause).toBe(cause);
  });

  it('rounds by frm and accrues flags in fcsr', () => {
    const hart = finish(`
      li t0, 1
      fcvt.s.w f1, t0
      fdiv.s f2, f1, f0
      li t0, 0x1000001
      fsrmi 3
      fcvt.s.w f1, t0
      fcvt.w.s a0, f1
      frcsr a1`);
    // 2^24 + 1 lies between two singles; round up is mode 3, and inexact is bit 0.
    expect(registers(hart, 'a0 a1')).toEqual([0x1000002n, (3n << 5n) | 1n]);
  });

  it('counts the instructions before the one that reads, and takes cycles from the machine', () => {
    const source = 'nop\n rdinstret a0\n rdtime a1\n rdcycle a2\n rdcycleh a3';
    expect(registers(finish(source), 'a0 a1 a2 a3')).toEqual([1n, 2n, 3n, 0n]);
    expect(registers(finish(source, { cycles: () => 5 * 2 ** 32 + 9 }), 'a0 a1 a2 a3')).toEqual([1n, 2n, 9n, 5n]);
  });

  it.each(['cycle', 'instret'])('lets m%s be written, a half at a time, without moving time', (name) => {
    const hart = finish(`
      li t0, -1
      csrwi m${name}h, 7
      csrw m${name}, t0
      csrr a0, ${name}
      csrr a1, ${name}h
      rdtime a2`);
    expect([...registers(hart, 'a0 a1 a2'), hart.retired]).toEqual([0xffffffffn, 8n, 5n, 6]);
  });
});
