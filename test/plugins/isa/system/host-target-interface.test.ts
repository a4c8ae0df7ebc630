import { describe, expect, it } from 'vitest';
import { run } from './harness.js';

const PORTS = 'tohost: .dword 0\n fromhost: .dword 0';
const bench = (code, xlen = 32, data = PORTS) => run(`la s0, tohost\n ${code}\n .data\n ${data}`, { xlen });

describe('tohost', () => {
  it.each([
    ['one 64-bit store', 64, 'sd a0, 0(s0)\n 1: j 1b'],
    ['the low half, then the high', 32, 'sw a0, 0(s0)\n sw x0, 4(s0)\n 1: j 1b'],
    ['the high half, then the low', 32, 'sw x0, 4(s0)\n sw a0, 0(s0)\n 1: j 1b'],
    ['the low half in a loop', 64, '1: sw a0, tohost, t5\n j 1b'],
    ['the low half once', 32, 'sw a0, 0(s0)\n 1: j 1b'],
    ['the low half and an unrelated store', 32, 'sw a0, 0(s0)\n sw a0, 0(sp)\n 1: j 1b'],
    ['the low half and an unpredictable store, in a loop', 32, '1: sw a0, 0(s0)\n sw a0, fromhost, t5\n j 1b'],
    ['the low half as the last instruction', 32, 'sw a0, 0(s0)'],
  ])('ends the program after %s', (_, xlen, code) => {
    expect(bench(`li a0, 11\n ${code}`, xlen).hart.exit).toEqual({ reason: 'tohost', code: 5 });
  });

  it.each([
    [1, 0],
    [1337, 668],
    [513, 255],
    [-1, 255],
    ['0x200000001', 255],
  ])('reports %s as %i', (value, code) => {
    expect(bench(`li a0, ${value}\n sd a0, 0(s0)`, 64).hart.exit).toEqual({ reason: 'tohost', code });
  });

  it('may be a single word', () => {
    const { hart } = bench('li a0, 3\n sw a0, 0(s0)', 32, 'tohost: .word 0\n other: .word 99');
    expect(hart.exit).toEqual({ reason: 'tohost', code: 1 });
  });

  it.each(['sw a0, 0(s0)\n sw a1, 4(s0)', 'sw a1, 4(s0)\n sw a0, 0(s0)', 'sw a0, tohost, t5\n sw a1, tohost+4, t5'])(
    'prints an odd character that arrives in halves (%#)',
    (stores) => {
      const guest = bench(`li a0, 'a'\n li a1, 0x01010000\n ${stores}\n ${stores}\n lw a2, 4(s0)`);
      expect([guest.stdout(), guest.register('a2'), guest.hart.exit.reason]).toEqual(['aa', 0, 'end']);
    },
  );

  it('makes a system call for the program, and answers in fromhost', () => {
    const code = 'la a0, block\n sw a0, 0(s0)\n 1: lw t0, 8(s0)\n beqz t0, 1b\n sw x0, 8(s0)\n lw a0, 0(a0)';
    const guest = bench(code, 32, `${PORTS}\n block: .word 64, 0, 1, 0, text, 0, 2, 0\n text: .ascii "hi"`);
    expect([guest.stdout(), guest.register('a0')]).toEqual(['hi', 2]);
  });

  it('exits through the proxy', () => {
    const { hart } = bench('la a0, block\n sd a0, 0(s0)', 64, `${PORTS}\n block: .dword 93, 9, 0, 0`);
    expect(hart.exit).toEqual({ reason: 'tohost', code: 9 });
  });

  it('explains an even value that is no address', () => {
    expect(bench('li a0, 2\n sw a0, 0(s0)').hart.exit.message).toMatch(/bad address.*\(code << 1\) \| 1/);
  });
});
