import { describe, expect, it } from 'vitest';
import { addressOf, ENTER_USER_MODE, finish, registers, SCRATCH, trapped } from './harness.js';

const AFTER_SCRATCH = BigInt(SCRATCH + 4096);
const [MIE, MPIE, MPP] = [0x8n, 0x80n, 0x1800n];

describe.each([32, 64])('an RV%i trap', (xlen) => {
  it.each([
    ['.word 0xffffffff', 2, 0xffffffffn],
    ['lw a1, 0(a0)', 5, AFTER_SCRATCH],
    ['lw a1, -1(a0)', 5, AFTER_SCRATCH],
    ['sb a1, 5(a0)', 7, AFTER_SCRATCH + 5n],
    ['fsd f0, -4(a0)', 7, AFTER_SCRATCH],
    ['lr.w a1, (a0)', 5, AFTER_SCRATCH],
    ['amoadd.w a1, a1, (a0)', 7, AFTER_SCRATCH],
    ['lr.w a1, (a2)', 4, AFTER_SCRATCH - 6n],
    ['sc.w a1, a1, (a2)', 6, AFTER_SCRATCH - 6n],
    ['amoor.w a1, a1, (a2)', 6, AFTER_SCRATCH - 6n],
    ['ecall', 11, 0n],
  ])('on %s has cause %i, and changes no register or memory', (text, cause, value) => {
    const trap = trapped(`li a0, ${AFTER_SCRATCH}\n addi a2, a0, -6\n li a1, 7\n culprit: ${text}`, { xlen });
    expect(trap).toMatchObject({ cause, value, pc: addressOf(trap.hart, 'culprit') });
    expect(registers(trap.hart, 'a1')).toEqual([7n]);
    expect(trap.hart.memory.readBytes(SCRATCH + 4088, 8)).toEqual(new Uint8Array(8));
  });

  it('on ebreak goes to the handler if there is one, and retires nothing', () => {
    const { hart, cause, value } = trapped('culprit: ebreak', { xlen });
    expect([cause, value]).toEqual([3, addressOf(hart, 'culprit')]);
    // la is two instructions, csrw one, and the handler four.
    expect(hart.retired).toBe(7);
  });

  it('on fetching names the half of the instruction that is missing', () => {
    const trap = trapped(`li a0, ${AFTER_SCRATCH - 2n}\n li a1, 0x13\n sh a1, 0(a0)\n jr a0`, { xlen });
    expect(trap).toMatchObject({ cause: 1, value: AFTER_SCRATCH, pc: AFTER_SCRATCH - 2n });
  });

  it('stacks the interrupt enable and the mode, and mret unstacks them', () => {
    expect(trapped('csrsi mstatus, 8\n ecall', { xlen }).status & (MIE | MPIE | MPP)).toBe(MPIE | MPP);
    const fromUser = trapped(`${ENTER_USER_MODE} ecall`, { xlen });
    expect([fromUser.cause, fromUser.status & (MIE | MPIE | MPP)]).toEqual([8, 0n]);
    const back = finish(`li t0, ${MPIE | MPP}\n csrs mstatus, t0\n ${ENTER_USER_MODE} csrr a0, mstatus`, { xlen });
    expect(registers(back, 'a0')[0] & (MIE | MPIE | MPP)).toBe(MIE | MPIE);
  });

  it.each([
    ['', 'mret', 2],
    ['', 'csrr a0, mscratch', 2],
    ['', 'wfi', 'none'],
    ['li t0, 0x200000\n csrs mstatus, t0', 'wfi', 2],
    ['', 'frcsr a0', 'none'],
    ['csrwi mcounteren, 3', 'rdinstret a0', 2],
    ['csrwi mcounteren, 4', 'rdinstret a0', 'none'],
  ])('guards user mode: after "%s", %s gives %s', (setUp, text, cause) => {
    expect(trapped(`${setUp}\n ${ENTER_USER_MODE} ${text}`, { xlen }).cause).toBe(cause);
  });
});

describe('an RV64 address beyond 32 bits', () => {
  it('faults with all of its bits in mtval', () => {
    const trap = trapped(`li a0, ${2 ** 32 + SCRATCH}\n ld a1, 8(a0)`, { xlen: 64 });
    expect(trap).toMatchObject({ cause: 5, value: BigInt(2 ** 32 + SCRATCH + 8) });
    expect(trapped('sd a1, -8(zero)', { xlen: 64 })).toMatchObject({ cause: 7, value: 2n ** 64n - 8n });
  });

  it('is no way to jump to the code that its low half names', () => {
    const hart = finish('la a0, next\n li a1, 0x100000000\n add a0, a0, a1\n jr a0\n next: nop', { xlen: 64 });
    expect(hart.exit).toMatchObject({ code: 139, message: expect.stringContaining('beyond 32 bits') });
  });
});

describe('a trap with no handler', () => {
  it('ends the program quietly if it is an ebreak, which retires', () => {
    const hart = finish('ebreak\n nop');
    expect([hart.exit, hart.retired]).toEqual([{ reason: 'ebreak', code: 0 }, 1]);
  });

  it('reports the cause, address, symbol, line and instruction', () => {
    const hart = finish('main: li a0, 0x50000000\n lw a1, 4(a0)');
    expect([hart.exit.reason, hart.exit.code, hart.retired]).toEqual(['fault', 139, 1]);
    expect(hart.exit.message).toMatch(/^Load access fault: 0x50000004 .*\(main\+0x4\), line 2 of test\.s: lw/);
  });

  it.each([
    ['li a0, 2\n lr.w a0, (a0)', 135, 'Misaligned'],
    ['ecall', 159, 'environment call'],
    ['csrr a0, satp', 132, 'supervisor'],
    ['csrw mstatus, zero\n fld f0, 0(a0)', 132, 'mstatus.FS'],
    ['fsrmi 7\n fadd.s f0, f0, f0', 132, 'frm'],
    ['li t0, 0x50000000\n csrw mtvec, t0\n ecall', 159, 'handler at 0x50000000 cannot be fetched'],
    [`li t0, ${SCRATCH}\n csrw mtvec, t0\n ecall`, 132, 'trap for ever; mcause is 11'],
  ])('ends %j with code %i', (source, code, words) => {
    expect(finish(source).exit).toEqual({ reason: 'fault', code, message: expect.stringContaining(words) });
  });

  // The encodings are those of GNU as; that of czero.eqz is from the Zicond specification.
  it.each([
    ['vadd.vv v1, v2, v3', 0x022180d7, 'V extension'],
    ['vle32.v v1, (a0)', 0x02056087, 'V extension'],
    ['sh1add a0, a1, a2', 0x20c5a533, 'Zba'],
    ['clz a0, a1', 0x60059513, 'Zbb'],
    ['clmul a0, a1, a2', 0x0ac59533, 'Zbc'],
    ['bseti a0, a1, 3', 0x28359513, 'Zbs'],
    ['czero.eqz a0, a1, a2', 0x0ec5d533, 'Zicond'],
    ['fadd.h f1, f2, f3', 0x043170d3, 'Zfh'],
    ['fcvt.s.h f1, f2', 0x402100d3, 'Zfh'],
    ['flq f1, 0(a0)', 0x00054087, 'Q extension'],
    ['sret', 0x10200073, 'supervisor'],
    ['ld a0, 0(a1)', 0x0005b503, "RV64's ld"],
  ])('names what %s needs', (_, bits, words) => {
    expect(finish(`.word ${bits}\n nop`).exit).toMatchObject({ code: 132, message: expect.stringContaining(words) });
  });
});
