import { describe, expect, it } from 'vitest';
import { run } from './harness.js';

const call = (number) => `li a7, ${number}\n ecall\n`;

describe('the RARS calls', () => {
  it.each([
    [32, 1, -42, '-42'],
    [64, 1, '0x100000000', '4294967296'],
    [32, 11, 0x141, 'A'],
    [32, 34, -2, '0xfffffffe'],
    [32, 34, 255, '0x000000ff'],
    [32, 35, 5, '00000000000000000000000000000101'],
    [32, 36, -1, '4294967295'],
  ])('on RV%i, call %i prints %s as %s', (xlen, number, value, text) => {
    expect(run(`li a0, ${value}\n ${call(number)}`, { xlen }).stdout()).toBe(text);
  });

  // Java's Float.toString and Double.toString define the form.
  it.each([
    ['3', '3.0', '3.0'],
    ['0.1', '0.1', '0.1'],
    ['-0', '-0.0', '-0.0'],
    ['3.14159265358979', '3.1415927', '3.14159265358979'],
    ['1e7', '1.0E7', '1.0E7'],
    ['0.00025', '2.5E-4', '2.5E-4'],
    ['1e40', 'Infinity', '1.0E40'],
    ['NaN', 'NaN', 'NaN'],
  ])('read %s and print it as the single %s or the double %s', (input, single, double) => {
    expect(run(`${call(6)} fmv.s fa0, fa0\n ${call(2)}`, { input }).stdout()).toBe(single);
    expect(run(call(7) + call(3), { input }).stdout()).toBe(double);
  });

  it('read an integer, a line that is too long, a character and the end of input', () => {
    const source = `${call(5)} mv s0, a0\n li a0, 100\n li a1, 5\n ${call(8) + call(4) + call(12)} mv s1, a0\n ${call(12)}`;
    const guest = run(source, { input: ' -1234 \r\nlong line\nz' });
    expect([guest.stdout(), ...['s0', 's1', 'a0'].map(guest.register)]).toEqual(['long', -1234, 122, -1]);
  });

  it('end the program on input that is not a number, or on a null string', () => {
    expect(run(call(5), { input: 'five\n' }).hart.exit.message).toMatch(/asked for an integer and found "five"/);
    expect(run(call(7)).hart.exit.message).toMatch(/found the end of the input/);
    expect(run(call(4)).hart.exit).toMatchObject({ code: 139, message: expect.stringContaining('bad address 0x0') });
  });

  it('allocate aligned blocks from the heap', () => {
    const guest = run(`li a0, 5\n ${call(9)} mv s0, a0\n li a0, 4\n ${call(9)}`);
    expect(guest.register('a0') - guest.register('s0')).toBe(8);
    expect(run(`li a0, 0x7fffffff\n ${call(9)}`).hart.exit.message).toMatch(/heap cannot grow/);
  });

  it('tell the time in two halves', () => {
    const { register } = run(call(30));
    expect(register('a1') * 2 ** 32 + (register('a0') >>> 0)).toBe(Date.UTC(2020, 0));
  });

  it('exit with zero, or with a code', () => {
    expect([10, 17].map((number) => run(`li a0, 7\n ${call(number)}`).hart.exit)).toEqual([
      { reason: 'exit', code: 0 },
      { reason: 'exit', code: 7 },
    ]);
  });
});
