import { randomBytes } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { decodeLink, encodeLink, MAX_INFLATED_BYTES, MAX_LINK_CHARACTERS } from '../../web/workbench/link.js';

const program = { name: 'é.s', source: 'nop # ☃', setup: 'xlen: 64', input: '1\n' };
const machines = ['extends: ooo\n'];
const linkOf = (data) => deflateSync(JSON.stringify(data)).toString('base64url');

it('restores text and executables, from characters that need no escaping', async () => {
  for (const work of [program, { ...program, executable: Uint8Array.of(0x7f, 0, 255) }].map((each) => ({
    program: each,
    machines,
  }))) {
    const link = await encodeLink(work);
    expect(link).toMatch(/^[\w-]+$/);
    expect(await decodeLink(link)).toEqual(work);
  }
});

it('makes no link of a program that is too large', async () => {
  expect(
    await encodeLink({ program: { ...program, executable: randomBytes(MAX_LINK_CHARACTERS) }, machines }),
  ).toBeUndefined();
});

it.each([
  ['that is not base 64', '%%%'],
  ['that is cut short', linkOf({ ...program, machines }).slice(0, -12)],
  ['of null', linkOf(null)],
  ['with no machine', linkOf({ ...program, machines: [] })],
  ['with an object for a text', linkOf({ ...program, name: { type: 'img' }, machines })],
  ['that inflates beyond the bound', linkOf({ ...program, source: ' '.repeat(MAX_INFLATED_BYTES), machines })],
])('refuses a link %s', async (_, link) => {
  expect(await decodeLink(link)).toBeUndefined();
});
