import { expect, it } from 'vitest';
import { start } from '../system/harness.js';
import { build, errors, listing } from './helpers.js';

const MIXED = 'li t0, 0 ; the running total\naddi t0,t0,1 ; addi t0,t0,2\nnop ; ret';

it('assembles an instruction after a semicolon among comments, and warns once', () => {
  expect(listing(MIXED)).toHaveLength(5);
  expect(start(build(MIXED)).warnings).toEqual([
    expect.stringMatching(/^test\.s:2:16: "addi t0,t0,2" is assembled.* with #\. Likewise on line 3\.$/),
  ]);
});

it('warns of an instruction after a semicolon that begins its line', () => {
  expect(build('nop\n; ret').warnings).toEqual([expect.stringMatching(/^test\.s:2:3: "ret"/)]);
});

it.each(['nop; nop', 'nop ; the first step\n; ret', '; i = 0\nnop'])('has no warning for %j', (source) => {
  expect(build(source)).not.toHaveProperty('warnings');
});

it('adds the remedy to errors on such a line, and on no other', () => {
  expect(errors('nop ; the first step\nnop ; j away\nj elsewhere')).toEqual([
    expect.stringMatching(/^test\.s:2:.*"away".*begin it with #\.$/),
    expect.not.stringContaining('#'),
  ]);
});
