import { expect, test } from 'vitest';
import { disk } from '../../../lab/host/disk.js';
import { decodeText, parseYaml } from '../../../lab/input/files.js';

const TEXT = '# café\na: 1\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', utf16(TEXT)],
  ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(TEXT).swap16()],
  ['UTF-16BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('%s is decoded', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));

test('4 and 4.0 differ, and large integers are exact', () => {
  expect(parseYaml('[4, 4.0, 0xffffffffffffffff]', 'f')).toEqual([4n, 4, 2n ** 64n - 1n]);
});

test('no-break spaces lay out YAML, and are kept inside values', () => {
  expect(parseYaml('a:\n~~b:~x~y\n~~c:\n~~-~z'.replaceAll('~', '\u00a0'), 'f')).toEqual({
    a: { b: 'x\u00a0y', c: ['z'] },
  });
});

test('merge keys are understood', () => {
  expect(parseYaml('a: &a {x: 1}\nb: {<<: *a, y: 2}', 'f').b).toEqual({ x: 1n, y: 2n });
});

const aliasBomb = Array.from({ length: 9 }, (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`).join('\n');

test.each([
  ['a repeated key', 'a: 1\na: 2', /^f:2:1: .*unique/],
  ['a tab', 'a:\n\tb: 1', /^f:2:1: Tabs/],
  ['two documents', 'a: 1\n---\nb: 2', /several YAML documents/],
  ['an alias inside its anchor', 'a: &a [*a]', /aliases cannot be expanded/],
  ['aliases that multiply', `k0: &k0 1\n${aliasBomb}`, /aliases cannot be expanded/],
  ['endless nesting', '['.repeat(5000), /^f:/],
])('%s is refused', (_, text, message) => expect(() => parseYaml(text, 'f')).toThrow(message));

test('on disk, an impossible name is no file', () => {
  for (const path of ['package.json/x', 'no-such-file', 'a\0b', '']) expect(disk.read(path)).toBeUndefined();
  expect(() => disk.read('test')).toThrow('test is a folder');
  expect(() => disk.read('x'.repeat(5000))).toThrow('cannot be read: name too long');
});
