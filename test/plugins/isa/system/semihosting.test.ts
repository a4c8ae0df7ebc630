import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { grantFolder } from '../../../../lab/host/granted-folder.js';
import { scratchFolder } from '../../../external/tools.js';
import { DATA, run, semihostingGuest } from './harness.js';

const APPLICATION_EXIT = 0x20026;
const folder = scratchFolder();

describe.each([32, 64])('semihosting on RV%i', (xlen) => {
  it('has a console', () => {
    const { call, stdout, stderr, warnings } = semihostingGuest(xlen, { input: 'q' });
    call(3, 'ab');
    call(4, 'cd');
    expect([4, 8].map((mode) => call(5, [call(1, [':tt', mode, 3]), `${mode}`, 1]))).toEqual([0, 0]);
    expect([stdout(), stderr(), call(7), warnings.length, call(7), warnings.length]).toEqual([
      'acd4',
      '8',
      113,
      0,
      -1,
      1,
    ]);
  });

  it('reads and writes files, counting the bytes that were not moved', () => {
    const { call, text } = semihostingGuest(xlen, { files: grantFolder(folder) });
    const file = call(1, ['draft', 6, 5]);
    expect([call(5, [file, 'abcdef', 6]), call(12, [file]), call(10, [file, 4])]).toEqual([0, 6, 0]);
    expect([call(6, [file, DATA, 10]), text(DATA), call(2, [file]), call(2, [file])]).toEqual([8, 'ef', 0, -1]);
    expect([call(15, ['draft', 5, 'final', 5]), call(14, ['draft', 5]), call(19)]).toEqual([0, -1, 2]);
    expect(readFileSync(join(folder, 'final'), 'utf8')).toBe('abcdef');
  });

  it('gives the arguments if they fit', () => {
    const { call, text } = semihostingGuest(xlen, { arguments: ['a', 'bc'] });
    expect([call(21, [DATA, 4]), call(21, [DATA, 5]), text(DATA)]).toEqual([-1, 0, 'a bc']);
  });

  it('keeps simulated time', () => {
    const { call, hart, words } = semihostingGuest(xlen);
    hart.retired = 2_500_000_000;
    expect([call(16), call(17), call(48, DATA), words(DATA, 1, 8)[0] / call(49)]).toEqual([250, 1577836802, 0, 2.5]);
  });

  it('describes the heap and stack, through a pointer or in place', () => {
    const { call, words } = semihostingGuest(xlen);
    expect([call(22, [DATA]), call(22, DATA + 64)]).toEqual([0, 0]);
    expect(words(DATA, 4)).toEqual([0x11000, 0x8011000, 0x7ffff000, 0x7f7ff000]);
    expect(words(DATA + 64, 4)).toEqual(words(DATA, 4));
  });

  it('refuses host commands and bad blocks', () => {
    const { call } = semihostingGuest(xlen);
    expect([call(18, ['true', 4]), call(5, 0), call(19)]).toEqual([-1, -1, 14]);
  });

  it.each([
    [32, [APPLICATION_EXIT, 7], 7],
    [32, [0x20023, 0], 1],
    [24, xlen === 32 ? APPLICATION_EXIT : [APPLICATION_EXIT, 0], 0],
    [24, xlen === 32 ? 0x20023 : [0x20023, 0], 1],
  ])('exits by operation %i on %j with %i', (operation, parameter, code) => {
    const { call, hart } = semihostingGuest(xlen);
    call(operation, parameter);
    expect(hart.exit).toEqual({ reason: 'exit', code });
  });

  it('leaves an ebreak with half of the sequence to end the program', () => {
    expect(run('slli x0, x0, 31\n ebreak\n nop', { xlen }).hart.exit.reason).toBe('ebreak');
  });
});
