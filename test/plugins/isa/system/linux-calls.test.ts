import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { grantFolder } from '../../../../lab/host/granted-folder.js';
import { scratchFolder } from '../../../external/tools.js';
import { DATA, linuxGuest, run, TEXT } from './harness.js';

// prettier-ignore
const [ENOENT, ESRCH, EBADF, EAGAIN, ENOMEM, EFAULT, EEXIST, EISDIR, EINVAL, EMFILE, ENOTTY, ESPIPE, ERANGE, ENOSYS] =
  [-2, -3, -9, -11, -12, -14, -17, -21, -22, -24, -25, -29, -34, -38];
const HERE = -100;
const PAGE = 4096;
const scratch = scratchFolder();

describe.each([32, 64])('Linux calls on RV%i', (xlen) => {
  const allocate = ({ call }, bytes, at = 0, flags = 0x22) => call(222, at, bytes, 3, flags, -1, 0);
  let folders = 0;
  const withFolder = (changes = {}) => {
    const folder = join(scratch, `${xlen}-${folders++}`);
    mkdirSync(folder);
    writeFileSync(join(folder, 'old'), '0123456789');
    return { ...linuxGuest(xlen, { files: grantFolder(folder) }, changes), folder };
  };

  it('write to the standard streams, which are not terminals', () => {
    const { call, stdout, stderr } = linuxGuest(xlen);
    expect([call(64, 1, 'out', 3), call(66, 2, ['er', 2, 'ror', 3], 2), call(64, 0, 'x', 1)]).toEqual([3, 5, EBADF]);
    expect([stdout(), stderr()]).toEqual(['out', 'error']);
    expect([call(29, 1, 0x5401, DATA), call(62, 1, 0, 0), call(63, 1, DATA, 1)]).toEqual([ENOTTY, ESPIPE, EBADF]);
  });

  it('lose no input to a bad pointer', () => {
    const { call, text } = linuxGuest(xlen, { input: 'ab' });
    expect([call(63, 0, TEXT, 2), call(63, 0, DATA, -1), call(63, 0, DATA, 2)]).toEqual([EFAULT, 2, 0]);
    expect(text(DATA)).toBe('ab');
  });

  it('refuse bad pointers and vast lengths', () => {
    const guest = linuxGuest(xlen);
    const { call } = guest;
    const faults = [call(64, 1, 0, 1), call(64, 1, DATA, -1), call(56, HERE, -1), call(160, TEXT), call(113, 0, -8)];
    expect(new Set(faults)).toEqual(new Set([EFAULT]));
    expect([call(66, 1, DATA, -1), allocate(guest, -PAGE), call(214, -1)]).toEqual([EINVAL, ENOMEM, DATA + 0x2000]);
    expect(guest.stdout()).toBe('');
  });

  it('warn once for each unknown number, and never for rseq', () => {
    const { call, warnings } = linuxGuest(xlen);
    expect(new Set([999, 999, 293, 220, 1].map((number) => call(number)))).toEqual(new Set([ENOSYS]));
    expect(warnings.map((warning) => warning.match(/\d+/)[0])).toEqual(['999', '220', '1']);
  });

  it('exit with eight bits of the code', () => {
    const { call, hart } = linuxGuest(xlen);
    call(94, -2);
    expect(hart.exit).toEqual({ reason: 'exit', code: 254 });
  });

  it('see no files unless a folder is granted', () => {
    const { call, warnings } = linuxGuest(xlen);
    expect([call(56, HERE, '/etc/localtime', 0), warnings.length]).toEqual([ENOENT, 0]);
    expect([call(56, HERE, 'package.json', 0), call(34, HERE, 'new', 0)]).toEqual([ENOENT, ENOENT]);
    expect(warnings).toEqual([expect.stringContaining('--fs')]);
  });

  it('share a position between duplicates, and append at the end', () => {
    const { call, text, folder } = withFolder();
    const file = call(56, HERE, 'old', 2);
    const copy = call(25, file, 0, 10);
    expect([file, copy, call(63, file, DATA, 2), call(57, file), call(63, copy, DATA + 2, 2)]).toEqual([
      3, 10, 2, 0, 2,
    ]);
    expect([text(DATA), call(25, copy, 4, 0x400), call(25, copy, 3), call(64, copy, '!', 1)]).toEqual([
      '0123',
      0,
      0x402,
      1,
    ]);
    expect(readFileSync(join(folder, 'old'), 'utf8')).toBe('0123456789!');
  });

  it('respect the mode of a descriptor, and the limit on their number', () => {
    const { call } = withFolder();
    const [file, directory] = [call(56, HERE, 'old', 0), call(56, HERE, '.', 0)];
    expect([call(64, file, 'x', 1), call(46, file, 0), call(63, directory, DATA, 1)]).toEqual([EBADF, EINVAL, EISDIR]);
    expect(Array.from({ length: 252 }, () => call(23, 1)).slice(-2)).toEqual([255, EMFILE]);
  });

  it('resolve paths from the working directory or a descriptor', () => {
    const { call, text, folder } = withFolder();
    const root = call(56, HERE, '/', 0x10000);
    expect([call(34, HERE, 'a/', 0), call(49, '../a/.'), call(17, DATA, 2), call(17, DATA, 9)]).toEqual([
      0,
      0,
      ERANGE,
      3,
    ]);
    expect([text(DATA), call(276, root, 'old', root, 'a', 1), call(276, root, 'old', HERE, 'new', 1)]).toEqual([
      '/a',
      EEXIST,
      0,
    ]);
    expect(readdirSync(join(folder, 'a'))).toEqual(['new']);
    expect([call(78, HERE, 'new', DATA, 9), call(78, HERE, '/proc/self/exe', DATA, 9)]).toEqual([EINVAL, ENOENT]);
  });

  it('list a directory in pieces', () => {
    const { call, text } = withFolder();
    const directory = call(56, HERE, '.', 0);
    const names = [1, 2, 3].map(() => call(61, directory, DATA, 30) === 24 && text(DATA + 19));
    expect([...names, call(61, directory, DATA, 30)]).toEqual(['.', '..', 'old', 0]);
  });

  it('describe a file in the same way whichever host file it is', () => {
    const [first, second] = [withFolder(), withFolder()].map(({ call, bytes }) => {
      call(79, HERE, 'old', DATA, 0);
      return bytes(DATA, 128);
    });
    expect([first.readUInt32LE(16), first.readUInt32LE(48), first.readUInt32LE(88)]).toEqual([
      0o100644, 10, 1577836800,
    ]);
    expect(second).toEqual(first);
  });

  it("accept newlib's open and lseek", () => {
    const { call, folder } = withFolder({ symbols: new Map([['_lseek', TEXT]]) });
    const file = call(1024, 'new', 0x601);
    expect([call(62, file, 2, 0, DATA), call(64, file, 'x', 1), call(1026, 'old')]).toEqual([2, 1, 0]);
    expect([readdirSync(folder), readFileSync(join(folder, 'new'), 'utf8')]).toEqual([['new'], '\0\0x']);
  });

  it('grow the heap up to a mapping, and clear what was given back', () => {
    const guest = linuxGuest(xlen);
    const { call, hart, words } = guest;
    const heap = call(214, 0);
    allocate(guest, PAGE, heap + 2 * PAGE, 0x32);
    expect([call(214, heap + 2 * PAGE), call(214, heap + 2 * PAGE + 1)]).toEqual([heap + 2 * PAGE, heap + 2 * PAGE]);
    hart.memory.writeBytes(heap, Uint8Array.of(1));
    expect([call(214, heap), hart.memory.canLoad(heap, 1), call(214, heap + 8)]).toEqual([heap, false, heap + 8]);
    expect(words(heap, 1)).toEqual([0]);
  });

  it('map downward, reuse holes, and keep contents when a mapping moves', () => {
    const guest = linuxGuest(xlen);
    const { call, hart, text } = guest;
    const [upper, lower] = [allocate(guest, 1), allocate(guest, 2 * PAGE)];
    hart.memory.writeBytes(lower + PAGE, Buffer.from('kept'));
    expect([upper - lower, call(216, lower, 2 * PAGE, 3 * PAGE, 0)]).toEqual([2 * PAGE, ENOMEM]);
    const moved = call(216, lower, 2 * PAGE, 2 ** 30, 1);
    expect([text(moved + PAGE), hart.memory.canLoad(lower, 1), call(226, lower, 1, 1)]).toEqual([
      'kept',
      false,
      ENOMEM,
    ]);
    expect([allocate(guest, 2 * PAGE), allocate(guest, 1, lower, 0x100022)]).toEqual([lower, EEXIST]);
    expect([call(233, moved, 2 * PAGE, 4), text(moved + PAGE), allocate(guest, 2 ** 30)]).toEqual([0, '', ENOMEM]);
  });

  it('stop running code whose page is no longer executable', () => {
    const { call, hart } = linuxGuest(xlen);
    call(226, TEXT, 1, 1);
    call(172);
    expect(hart.exit).toMatchObject({ reason: 'fault', code: 139 });
  });

  it('count a nanosecond for each instruction, and add sleeps', () => {
    const { call, words } = linuxGuest(xlen);
    const read = (clock) => call(113, clock, DATA) || words(DATA, 2);
    expect([read(0), call(101, [2, 500]), read(1), read(2)]).toEqual([[1577836800, 0], 0, [2, 502], [0, 3]]);
    expect([call(115, 1, 1, [5, 0]), read(1), call(153, 0), call(101, [0, 1e9])]).toEqual([0, [5, 1], 500, EINVAL]);
    expect([call(169, DATA), words(DATA, 2)]).toEqual([0, [1577836805, 0]]);
  });

  it('give the same random bytes in every run, and new ones at each call', () => {
    const draw = ({ call, bytes }) => [1, 2].map(() => bytes(DATA, call(278, DATA, 16, 0)));
    const first = draw(linuxGuest(xlen));
    expect(draw(linuxGuest(xlen))).toEqual(first);
    expect(first[0]).not.toEqual(first[1]);
  });

  it('hold a blocked signal until it is unblocked, and drop an ignored one', () => {
    const { call, hart } = linuxGuest(xlen);
    const self = call(172);
    expect([call(129, self + 1, 9), call(134, 9, [1, 0, 0, 0], 0)]).toEqual([ESRCH, EINVAL]);
    call(134, 15, [1, 0, 0, 0], 0);
    call(135, 0, [1 << 5, 0], 0);
    expect([call(129, self, 15), call(129, self, 17), call(131, self, self, 6), hart.exit]).toEqual([
      0,
      0,
      0,
      undefined,
    ]);
    call(135, 2, [0, 0], 0);
    expect(hart.exit).toEqual({ reason: 'fault', code: 134, message: 'The program aborted (SIGABRT) at 0x10000.' });
  });

  it('time out of a futex, and report a wait that can never end', () => {
    const { call, hart } = linuxGuest(xlen);
    expect([call(98, DATA, 1, 1), call(98, DATA, 128, 1), call(98, DATA, 128, 0, [1, 0])]).toEqual([0, EAGAIN, -110]);
    call(98, DATA, 128, 0);
    expect(hart.exit.message).toMatch(/^Deadlock/);
  });
});

describe('once mtvec is set', () => {
  const traps = (number, { before = '', after = '' } = {}) => {
    const source = `la t0, handler\n csrw mtvec, t0\n ${before}\n li a7, ${number}\n ecall\n j done
      handler: li s0, 1\n done: csrr t0, mstatus\n ${after}`;
    return run(source).register('s0') === 1;
  };

  it('ecall traps, except to write or exit', () => {
    expect([64, 93, 94, 10, 17, 63, 214, 1].filter((number) => traps(number))).toEqual([63, 214, 1]);
  });

  it('even exit traps from user mode, or in a program that has tohost', () => {
    expect(traps(93, { before: 'la t0, user\n csrw mepc, t0\n li t0, 0x1800\n csrc mstatus, t0\n mret\n user:' })).toBe(
      true,
    );
    expect(traps(93, { after: '.data\n tohost: .dword 0' })).toBe(true);
  });
});
