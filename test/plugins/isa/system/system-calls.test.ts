import { expect, it } from 'vitest';
import { assemble, run } from './harness.js';

it('says nothing of Venus when a7 holds an unknown number', () => {
  expect(run('li a7, 999\necall').warnings).toEqual(['System call 999 is not supported, so it fails with ENOSYS.']);
});

it('says where a call was made with a7 at zero, and how to choose one', () => {
  const program = assemble('li a0, 77\necall');
  expect(run(program).warnings).toEqual([
    expect.stringMatching(/line 2 of test\.s .*a7 is 0.*For Venus, put 1, 4, 9, 10, 11, 17 or 34 in a0/),
  ]);
  expect(run({ ...program, dialect: 'rars' }).warnings).toEqual([expect.stringContaining('--dialect venus')]);
});

it('names the line of a call that kills the program', () => {
  expect(run('li a7, 5\necall', { input: 'five\n' }).hart.exit.message).toContain('0x10004, line 2 of test.s.');
});
