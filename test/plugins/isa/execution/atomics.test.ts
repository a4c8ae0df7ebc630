import { describe, expect, it } from 'vitest';
import { finish, SCRATCH } from './harness.js';

/** Runs with -2 in the doubleword at a0 and 3 in a1, and returns a2 and the doubleword. */
function outcome(text) {
  const hart = finish(`li a0, ${SCRATCH}\n li t0, -2\n sd t0, 0(a0)\n li a1, 3\n ${text}\n ld a3, 0(a0)`, { xlen: 64 });
  return [hart.register(12), hart.register(13)];
}

describe('atomics', () => {
  it.each([
    ['amoswap', 3n],
    ['amoadd', 1n],
    ['amoxor', -3n],
    ['amoand', 2n],
    ['amoor', -1n],
    ['amomin', -2n],
    ['amomax', 3n],
    ['amominu', 3n],
    ['amomaxu', -2n],
  ])('%s returns the old value and stores %i', (name, stored) => {
    expect(outcome(`${name}.d a2, a1, (a0)`)).toEqual([-2n, stored]);
    expect(outcome(`mv a2, a1\n ${name}.w a2, a2, (a0)`)).toEqual([-2n, stored | (-1n << 32n)]);
  });

  it('compares only the low word of a word operand', () => {
    expect(outcome('li a1, 0xfffffff0\n amomax.w a2, a1, (a0)')).toEqual([-2n, -2n]);
  });

  it.each([
    ['succeeds after a reservation', 'lr.d t0, (a0)', [0n, 3n]],
    ['fails with none', '', [1n, -2n]],
    ['fails when the latest is elsewhere', 'lr.d t0, (a0)\n addi t1, a0, 64\n lr.d t0, (t1)', [1n, -2n]],
    ['fails after another has used it up', 'lr.d t0, (a0)\n sc.d t0, t0, (a0)', [1n, -2n]],
  ])('a conditional store %s', (_, before, expected) => {
    expect(outcome(`${before}\n sc.d a2, a1, (a0)`)).toEqual(expected);
  });
});
