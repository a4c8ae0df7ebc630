import { linkSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../kernel/index.js';
import { grantFolder, viewsOfFolder } from '../../../lab/host/granted-folder.js';
import { compare } from '../../../lab/host/index.js';
import { PrivateVolume } from '../../../lab/host/volumes/private-volume.js';
import { FileError } from '../../../plugins/contracts/index.js';
import { scratchFolder } from '../../external/tools.js';

const scratch = realpathSync(scratchFolder());
const CREATE = { read: true, write: true, create: true, exclusive: false, truncate: false };

function folder() {
  const root = mkdtempSync(join(scratch, 'case-'));
  mkdirSync(join(root, 'a', 'b'), { recursive: true });
  writeFileSync(join(root, 'b'), 'long '.repeat(2000));
  writeFileSync(join(root, 'a', 'c'), 'short');
  linkSync(join(root, 'b'), join(root, 'a', 'a'));
  symlinkSync('a', join(root, 'c'));
  symlinkSync('../b', join(root, 'a', 'd'));
  return root;
}

/** What a guest sees as it makes random calls. */
function randomCalls(files, seed) {
  const random = new Random(seed);
  const flag = () => random.below(2) === 0;
  const path = () => Array.from({ length: 1 + random.below(2) }, () => `/${'abcd'[random.below(4)]}`).join('');
  const open = [];
  const onFile = (call) => () => open.length > 0 && call(open[random.below(open.length)]);
  const calls = [
    () => open.push(files.open(path(), { ...CREATE, create: flag(), truncate: random.below(4) === 0 })),
    () => files.status(path()),
    () => files.list(flag() ? '/' : path()),
    () => files.makeDirectory(path()),
    () => files.remove(path(), flag()),
    () => files.rename(path(), path()),
    () => open.length > 2 && open.shift().close(),
    onFile((file) => file.write(random.below(12000), Buffer.alloc(random.below(6000), 1 + random.below(255)))),
    onFile((file) => file.truncate(random.below(12000))),
    onFile((file) => [file.status(), Buffer.from(file.read(random.below(5000), 20000)).toString('latin1')]),
  ];
  const seen = Array.from({ length: 150 }, () => {
    try {
      return calls[random.below(calls.length)]();
    } catch (error) {
      if (error instanceof FileError) return error.code;
      throw error;
    }
  });
  for (const file of open) file.close();
  return seen;
}

describe('a view of a folder', () => {
  // The reference is the host's own file system.
  it.runIf(process.platform === 'linux')(
    'answers as the folder would, and leaves it for the next view as it was',
    () => {
      const openView = viewsOfFolder(folder());
      for (let seed = 1; seed <= 25; seed++)
        expect(randomCalls(openView(), seed), `seed ${seed}`).toEqual(randomCalls(grantFolder(folder()), seed));
    },
  );

  it('is full at its limit, and has room again once a file has gone', () => {
    const root = folder();
    const volume = new PrivateVolume(root, undefined, 4 * 4096);
    const file = volume.open(join(root, 'new'), CREATE);
    file.write(0, new Uint8Array(3 * 4096));
    expect(() => file.write(3 * 4096, new Uint8Array(1))).toThrow('ENOSPC');
    expect(() => volume.makeDirectory(join(root, 'more'))).toThrow('ENOSPC');
    volume.remove(join(root, 'new'), false);
    file.close();
    volume.open(join(root, 'next'), CREATE).write(0, new Uint8Array(3 * 4096));
    expect(volume.status(join(root, 'next'))).toEqual({ kind: 'file', sizeBytes: 3 * 4096 });
  });
});

it('every machine of a comparison finds the same files', () => {
  // It appends to a file, and exits with the file's length.
  const source = `
        .data
    name: .string "log"
        .text
        li a0, -100
        la a1, name
        li a2, 0x441
        li a3, 0644
        li a7, 56
        ecall
        mv s0, a0
        la a1, name
        li a2, 3
        li a7, 64
        ecall
        mv a0, s0
        li a1, 0
        li a2, 2
        li a7, 62
        ecall
        li a7, 93
        ecall`;
  const [fs, warnings] = [folder(), []];
  const options = { machines: ['ooo', 'ooo', 'ooo'], fs, xlen: 64, dialect: 'linux' };
  const { runs } = compare({ source }, { ...options, onWarning: (message) => warnings.push(message) });
  expect(runs.map(({ exit }) => exit.code)).toEqual([3, 3, 3]);
  expect(readdirSync(fs)).not.toContain('log');
  expect(warnings).toEqual([expect.stringContaining('its own view')]);
});
