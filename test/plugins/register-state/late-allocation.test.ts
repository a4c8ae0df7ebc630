import { expect, it } from 'vitest';
import { cyclesOf, DIVIDE, machineWith, statsOf } from '../dispatch/harness.js';

const withSpare = (use, spareIntegerRegisters, core = {}) =>
  machineWith({ rename: { use, spareIntegerRegisters }, ...core });

it('issues without a register, where a physical file waits for a commit', () => {
  const lines = [DIVIDE, 'li x6, 1'];
  expect(cyclesOf('allocate', lines, withSpare('physicalFile', 1))).toEqual([1, 14]);
  expect(cyclesOf('allocate', lines, withSpare('lateAllocation', 1))).toEqual([1, 1]);
});

it('gives a parked result to those that were waiting, and to latecomers only as it commits', () => {
  // x6 takes the one register in cycle 3, and x7 is parked. The last two instructions enter in that cycle.
  const lines = [DIVIDE, 'li x6, 1', 'li x7, 2', 'mv x8, x7', '.rept 4', 'nop', '.endr', 'mv x9, x6', 'mv x10, x7'];
  const starts = cyclesOf('start', lines, withSpare('lateAllocation', 1));
  expect([starts[3], starts[8], starts[9]]).toEqual([3, 4, 14]);
});

it('gives the last register to the older of two results of one cycle', () => {
  // The two-cycle multiply and the constant both write in cycle 4.
  const lines = ['nop', 'nop', 'mul x6, x2, x2', 'nop', 'li x7, 1', '.rept 7', 'nop', '.endr', 'mv x8, x6'];
  const machine = { ...withSpare('lateAllocation', 1), units: { mul: { latency: 2 } } };
  expect(statsOf(lines, machine)).toMatchObject({ 'core.rename.parked': 1, 'core.rename.awaitedWhileParked': 0 });
});

it('takes back the registers of a wrong path', () => {
  const lines = [
    'bnez x2, right',
    'li x6, 1',
    'li x6, 2',
    'li x6, 3',
    'ebreak',
    'right: li x7, 1',
    'li x8, 1',
    'li x9, 1',
  ];
  expect(statsOf(lines, withSpare('lateAllocation', 3))).toMatchObject({
    'core.rename.mostSpareInUse': 3,
    'core.rename.parked': 0,
  });
});
