import { describe, expect, it } from 'vitest';
import { Calculation, Op, OpKind } from '../../../plugins/contracts/index.js';
import { calculate } from '../../../plugins/cores/scheduled/calculation.js';
import { recurrenceBoundOf, resourceBoundOf } from '../../../plugins/static-schedulers/loops/bounds.js';
import { copiesNeeded, expand } from '../../../plugins/static-schedulers/loops/expansion.js';
import { LinearValues } from '../../../plugins/static-schedulers/loops/linear-values.js';
import { ModuloSchedule } from '../../../plugins/static-schedulers/loops/modulo-schedule.js';
import { isProven } from '../../../plugins/static-schedulers/loops/overlap-test.js';
import { Resources } from '../../../plugins/static-schedulers/regions/reservation-table.js';
import { prepare, scenarioOf } from '../../support/machines.js';

function decoded(lines, xlen = 32) {
  const { hart, core } = prepare(scenarioOf(lines.join('\n'), '{}', xlen), 'vliw');
  const instructions = lines.map((_, index) => hart.decode(hart.pc + 4 * index));
  return {
    hart,
    instructions,
    ops: instructions.map((each) => Op.of(each)),
    resources: new Resources(core.scheduledCode.target),
  };
}

function valuesAfter(lines, xlen) {
  const { hart, instructions } = decoded(lines, xlen);
  const values = new LinearValues(hart);
  for (const instruction of instructions) values.apply(instruction);
  return values;
}

const delay = (from, to, latency, distance = 0) => ({ from, to, latency, distance });
const [LOAD, ADD, DIVIDE] = ['lw x5, 0(x6)', 'add x5, x5, x5', 'div x5, x5, x5'];

describe('the bounds on an interval', () => {
  it.each([
    [Array(5).fill(LOAD), 3, ['D']],
    [[...Array(4).fill(LOAD), ...Array(9).fill(ADD)], 3, ['L', 'S', 'D']],
    [[DIVIDE, DIVIDE, DIVIDE], 30, ['M']],
  ])('divide the work among the units that can take it (%#)', (lines, cycles, groups) => {
    const { ops, resources } = decoded(lines);
    expect(resourceBoundOf(ops, resources)).toEqual({ cycles, groups });
  });

  it('take the recurrence with the most latency for each iteration that it spans', () => {
    const [short, long] = [
      [delay(0, 1, 3), delay(1, 0, 2, 1)],
      [delay(2, 3, 9), delay(3, 2, 4, 2)],
    ];
    expect(recurrenceBoundOf(4, short).cycles).toBe(5);
    const { cycles, recurrence } = recurrenceBoundOf(4, [...short, ...long, delay(1, 2, 50)]);
    expect([cycles, new Set(recurrence)]).toEqual([7, new Set(long)]);
  });
});

describe('a modulo schedule', () => {
  it('keeps every dependence and fills the units exactly', () => {
    const { ops, resources } = decoded(Array(6).fill(LOAD));
    // Left to themselves, the first four would all fall in one row.
    const delays = [delay(0, 1, 3), delay(1, 2, 3), delay(2, 3, 3), delay(4, 5, 1), delay(5, 4, 2, 1)];
    const { cycles } = ModuloSchedule.find(ops, delays, resources, 3);
    for (const { from, to, latency, distance } of delays)
      expect(cycles[to] - cycles[from]).toBeGreaterThanOrEqual(latency - 3 * distance);
    expect(new Set(ops.map((op, index) => `${op.unit} ${cycles[index] % 3}`)).size).toBe(6);
  });

  it('is not found where a recurrence leaves three ops only one row', () => {
    const { ops, resources } = decoded(Array(3).fill(LOAD));
    const delays = [delay(0, 1, 2), delay(1, 2, 2), delay(2, 0, 2, 3)];
    expect(ModuloSchedule.find(ops, delays, resources, 2)).toBeUndefined();
    expect(ModuloSchedule.find(ops, delays, resources, 3)).toBeDefined();
  });
});

describe('modulo variable expansion', () => {
  const lifetime = (first, last, isCarried = false) => ({ first, last, isBoolean: false, isCarried });

  it('gives a result a register for each of its iterations that are alive together', () => {
    expect(copiesNeeded([lifetime(1, 5)], 2)).toBe(3);
    expect(new Set(expand([lifetime(1, 5)], 2, 3, 32).registers[0]).size).toBe(3);
    expect(expand([lifetime(1, 5)], 2, 3, 2)).toBe('scratch');
  });

  it('lets results share a register if they are never alive together', () => {
    const { registers } = expand([lifetime(0, 1), lifetime(6, 7)], 4, 1, 1);
    expect(registers[0]).toEqual(registers[1]);
  });

  it('keeps the register of a value from before the loop free from the start', () => {
    expect(copiesNeeded([lifetime(7, 8)], 2)).toBe(1);
    expect(copiesNeeded([lifetime(7, 8, true)], 2)).toBe(4);
  });
});

describe('what is known of addresses', () => {
  it('follows sums, shifts and masks, and gives up on the rest', () => {
    const values = valuesAfter([
      'slli x7, x5, 3',
      'sub x7, x7, x6',
      'addi x7, x7, 4',
      'andi x8, x9, 15',
      'slli x8, x8, 2',
      'sub x8, x5, x8',
      'xor x9, x5, x6',
    ]);
    expect(values.of(7)).toMatchObject({
      terms: new Map([
        [5, 8],
        [6, -1],
      ]),
      constant: 4,
      spread: 0,
    });
    expect(values.of(8)).toMatchObject({ terms: new Map([[5, 1]]), constant: -60, spread: 60 });
    expect(Math.min(...values.of(9).terms.keys())).toBeGreaterThan(31);
  });

  // The load is at x10 and steps by 4, and the store at x11 by 8. The counter x12 steps by 1 to x13.
  const separation = { loadBase: new Map([[10, 1]]), storeBase: new Map([[11, 1]]), low: -11, high: -5, drift: 4 };
  const counter = { register: 12, bound: 13, stride: 1, staysIfEqual: false, isWord: false };

  it.each([
    ['below the range', 'addi x10, x11, -12', 'addi x13, x12, 10', true],
    ['at its low end', 'addi x10, x11, -11', 'addi x13, x12, 10', false],
    ['at its high end after nine more trips', 'addi x10, x11, 31', 'addi x13, x12, 10', false],
    ['above that', 'addi x10, x11, 32', 'addi x13, x12, 10', true],
    ['unknown', 'nop', 'addi x13, x12, 10', false],
    ['known, but not the trip count', 'addi x10, x11, 32', 'nop', false],
    ['known, and the counter would never meet its bound', 'addi x10, x11, 32', 'addi x13, x12, -1', false],
    ['known, and only the low half of the bound', 'addi x10, x11, 32', 'addiw x13, x12, 10', false],
  ])('decides a separation whose gap is %s', (_, gap, bound, proven) => {
    expect(isProven([separation], counter, valuesAfter([gap, bound], 64))).toBe(proven);
  });
});

it.each([
  ['Add', 0xffffffffn, 1n, 0x100000000n],
  ['Subtract', 0x100000001n, 2n, -1n],
  ['MultiplyHigh', 0xffffffffn, 0xfffffffen, -3n],
  ['ShiftRight', -1n, 0n, 0xfn],
  ['Above', -1n, 1n, 1n],
  ['Above', 0x100000001n, 1n, 0n],
])('the calculation %s of %s and %s gives %s', (name, a, b, result) => {
  const values = BigInt64Array.of(a, b, 0n);
  const op = new Op(OpKind.Calculate, undefined, Calculation[name]);
  calculate(Object.assign(op, { immediate: 28 }), new Int32Array(values.buffer), 0, 1, 2, true);
  expect(values[2]).toBe(result);
});
