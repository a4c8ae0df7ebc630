import { describe, expect, it, vi } from 'vitest';
import { Permission } from '../../../../plugins/isa/riscv/execution/environment.js';
import { ENTER_USER_MODE, registers, SCRATCH, start, trapped } from './harness.js';

const NEW_PAGE = 0x50000000;
const markDevice = ({ memory }) => memory.markDevice(SCRATCH, 8);

describe('a shadow', () => {
  it('starts as a copy and then shares nothing', () => {
    const prepare = (guest) => {
      guest.setRegister(10, BigInt(SCRATCH));
      guest.setRegister(63, 1n << 40n);
      guest.memory.writeBytes(SCRATCH, Uint8Array.of(41));
    };
    const hart = start('lw a1, 0(a0)\n addi a1, a1, 1\n sw a1, 0(a0)', { prepare });
    const shadow = hart.shadow();
    shadow.run(Infinity);
    const state = (of) => [of.register(11), of.register(63), of.memory.readBytes(SCRATCH, 1)[0], of.exit?.reason];
    expect(state(shadow)).toEqual([42n, 1n << 40n, 42, 'end']);
    expect(state(hart)).toEqual([0n, 1n << 40n, 41, undefined]);
    expect(shadow.tryStep()).toBe(false);
  });

  it('takes every effect of a system call without repeating it, however far behind it is', () => {
    const buffer = new Uint8Array(1);
    const systemCall = vi.fn((guest) => {
      buffer[0]++;
      guest.memory.map(NEW_PAGE, 1, Permission.All);
      guest.memory.writeBytes(NEW_PAGE, buffer);
      guest.memory.unmap(SCRATCH, 1);
      guest.setRegister(10, BigInt(NEW_PAGE));
      if (buffer[0] === 3) guest.end({ reason: 'exit', code: 3 });
      return true;
    });
    const hart = start('ecall\n lb a1, 0(a0)\n ecall\n lb a2, 0(a0)\n ecall\n nop', { systemCall });
    const harts = [hart, hart.shadow(), hart.shadow()];
    for (const each of harts) {
      each.run(Infinity);
      expect([...registers(each, 'a1 a2'), each.memory.canLoad(SCRATCH, 1)]).toEqual([1n, 2n, false]);
      expect([each.exit, each.retired]).toEqual([{ reason: 'exit', code: 3 }, 5]);
    }
    expect(systemCall).toHaveBeenCalledTimes(3);
  });

  it.each(['ecall', 'ebreak', 'rdcycle a0', 'csrrw a0, mcycle, t0', 'sw t0, 4(t0)', 'amoadd.w a1, t0, (t0)'])(
    'waits at %s until its original has been there',
    (text) => {
      const serve = (guest) => {
        guest.setRegister(10, 77n);
        return true;
      };
      const services = { systemCall: serve, breakpoint: serve, deviceWritten: serve, cycles: () => 77 };
      const hart = start(`li t0, ${SCRATCH}\n ${text}\n nop`, { prepare: markDevice, ...services });
      const shadow = hart.shadow();
      expect([shadow.tryStep(), shadow.tryStep(), shadow.retired]).toEqual([true, false, 1]);
      expect(shadow.memory.readBytes(SCRATCH, 8)).toEqual(new Uint8Array(8));
      expect(() => shadow.step()).toThrow(/that the machine did not/);
      hart.run(2);
      expect([shadow.tryStep(), shadow.retired, shadow.register(10)]).toEqual([true, 2, 77n]);
      expect(shadow.memory.readBytes(SCRATCH, 8)).toEqual(hart.memory.readBytes(SCRATCH, 8));
    },
  );

  it('runs ahead through everything that it can work out for itself', () => {
    const shadow = start(`li t0, ${SCRATCH}\n rdinstret a0\n rdtime a0\n sc.w a0, a0, (t0)\n fence.i`, {
      prepare: markDevice,
    }).shadow();
    while (shadow.tryStep());
    expect([shadow.exit.reason, shadow.retired]).toEqual(['end', 5]);
  });

  it('traps on a call that its original was refused', () => {
    const hart = start('ecall');
    const shadow = hart.shadow();
    hart.step();
    shadow.step();
    expect(shadow.exit).toMatchObject({ reason: 'fault', code: 159 });
  });

  it('cannot be taken late', () => {
    const hart = start('nop');
    hart.step();
    expect(() => hart.shadow()).toThrow(/before its first instruction/);
  });
});

describe('the environment', () => {
  it('hears of a device store after it is done', () => {
    const seen = [];
    const deviceWritten = (guest, address, bytes) => seen.push(address, ...guest.memory.readBytes(address, bytes));
    start(`li t0, ${SCRATCH}\n li t1, 0x102\n sh t1, 8(t0)\n sh t1, 2(t0)`, { prepare: markDevice, deviceWritten }).run(
      9,
    );
    expect(seen).toEqual([SCRATCH + 2, 2, 1]);
  });

  it('is told whether a call could go to a handler, and from which mode', () => {
    const systemCall = vi.fn(() => true);
    start('ecall', { systemCall }).step();
    trapped(`${ENTER_USER_MODE} ecall`, { systemCall });
    expect(systemCall.mock.calls.map((call) => call.slice(1))).toEqual([
      [false, true],
      [true, false],
    ]);
  });
});
