import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { TagbusError } from '../../../kernel/index.js';
import { grantFolder } from '../../../lab/host/granted-folder.js';
import { FileError } from '../../../plugins/contracts/index.js';
import { scratchFolder } from '../../external/tools.js';

const READ = { read: true, write: false, create: false, exclusive: false, truncate: false };
const CREATE = { read: true, write: true, create: true, exclusive: false, truncate: true };
const scratch = realpathSync(scratchFolder());

// The outside folder's name starts with the granted one's, so that a test of prefixes alone would let it through.
let inside, outside, files;
beforeEach(() => {
  const parent = mkdtempSync(join(scratch, 'case-'));
  [inside, outside] = [join(parent, 'granted'), join(parent, 'granted-not')];
  mkdirSync(join(inside, 'inner'), { recursive: true });
  mkdirSync(outside);
  writeFileSync(join(inside, 'public'), 'public');
  writeFileSync(join(outside, 'private'), 'private');
  files = grantFolder(inside);
});

/** The name of the error that the action gives the guest. */
function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof FileError) return error.message;
    throw error;
  }
  return 'allowed';
}

function contents(path) {
  const file = files.open(path, READ);
  const text = Buffer.from(file.read(0, 2 ** 40)).toString();
  file.close();
  return text;
}

describe('a granted folder', () => {
  it('must exist', () => {
    expect(() => grantFolder(join(inside, 'absent'))).toThrow(TagbusError);
    expect(() => grantFolder(join(inside, 'absent'))).toThrow(/absent to the guest: it does not exist/);
    expect(() => grantFolder(join(inside, 'public'))).toThrow(/not a folder/);
  });

  it('lets the guest make, change, move and remove files', () => {
    files.makeDirectory('/made/');
    const file = files.open('/made/new', CREATE);
    file.write(0, Buffer.from('abcdef'));
    file.write(1, Buffer.from('X'));
    file.truncate(3);
    expect(file.status()).toEqual({ isDirectory: false, sizeBytes: 3 });
    file.close();
    files.rename('/made/new', '/inner/../moved');
    files.remove('/made', true);
    files.remove('/public', false);
    expect([files.list('/'), readFileSync(join(inside, 'moved'), 'utf8')]).toEqual([['inner', 'moved'], 'aXc']);
    expect(files.status('/inner')).toEqual({ isDirectory: true, sizeBytes: 0 });
  });

  it('names errors as POSIX does', () => {
    symlinkSync('loop', join(inside, 'loop'));
    const paths = ['/absent', '/absent/../public', '/public/', '/inner', '/loop', '/a\0b', `/${'n'.repeat(300)}`];
    expect(paths.map((path) => refusal(() => contents(path))).join(' ')).toBe(
      'ENOENT ENOENT ENOTDIR EISDIR ELOOP ENOENT ENAMETOOLONG',
    );
    expect(refusal(() => files.open('/public', { ...CREATE, exclusive: true }))).toBe('EEXIST');
  });

  it('is its own parent, and cannot itself be removed or renamed', () => {
    expect(contents('/../inner/../../public')).toBe('public');
    expect(refusal(() => files.remove('/inner/..', true))).toBe('EBUSY');
    expect(refusal(() => files.rename('/..', '/other'))).toBe('EBUSY');
  });

  it('follows links that stay inside', () => {
    symlinkSync('../public', join(inside, 'inner', 'relative'));
    symlinkSync(join(inside, 'inner'), join(inside, 'absolute'));
    expect(contents('/absolute/relative')).toBe('public');
  });

  it.each([
    ['..', () => '/../granted-not', 'ENOENT'],
    ["the host's path", () => outside, 'ENOENT'],
    ['a relative link', () => link('../granted-not'), 'EACCES'],
    ['an absolute link', () => link(outside), 'EACCES'],
    ['an absolute link that enters and leaves', () => link(`${inside}/../granted-not`), 'EACCES'],
    ['a chain of links', () => link(link('..', 'first').slice(1)) + '/granted-not', 'EACCES'],
    ['.. after a link', () => link('.') + '/../granted-not', 'ENOENT'],
  ])('cannot be left by %s', (_, route, code) => {
    const path = route();
    const actions = [
      () => contents(`${path}/private`),
      () => files.open(`${path}/new`, CREATE),
      () => files.status(path),
      () => files.list(path),
      () => files.makeDirectory(`${path}/new`),
      () => files.remove(`${path}/private`, false),
      () => files.rename(`${path}/private`, '/taken'),
      () => files.rename('/public', `${path}/private`),
    ];
    expect(actions.map(refusal)).toEqual(actions.map(() => code));
    expect([readdirSync(outside), readFileSync(join(outside, 'private'), 'utf8')]).toEqual([['private'], 'private']);
  });

  it('creates nothing through a dangling link that leads out, and removes the link alone', () => {
    expect(refusal(() => files.open(link(join(outside, 'new')), CREATE))).toBe('EACCES');
    expect(refusal(() => files.open('/link', { ...CREATE, exclusive: true }))).toBe('EEXIST');
    expect(refusal(() => files.makeDirectory('/link/'))).toBe('EEXIST');
    files.remove(link(join(outside, 'private'), 'second'), false);
    expect([readdirSync(outside), files.list('/')]).toEqual([['private'], ['inner', 'link', 'public']]);
  });

  it('refuses a FIFO without waiting on it', () => {
    execFileSync('mkfifo', [join(inside, 'fifo')]);
    expect([READ, CREATE].map((mode) => refusal(() => files.open('/fifo', mode)))).toEqual(['EACCES', 'EACCES']);
  });
});

function link(target, name = 'link') {
  symlinkSync(target, join(inside, name));
  return `/${name}`;
}
