import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readPieces } from '../../../lab/host/byte-stream.js';
import { scratchFolder } from '../../external/tools.js';

const folder = scratchFolder();
const TEXT = 'r 10\n'.repeat(200_000);
const ZIPPED = gzipSync(TEXT);

async function read(contents, signal = undefined, onPiece = () => {}) {
  const path = join(folder, contents === undefined ? 'absent' : 'trace');
  if (contents !== undefined) writeFileSync(path, contents);
  let text = '';
  for await (const piece of readPieces(path, signal)) {
    text += piece;
    onPiece();
  }
  return text;
}

it('reads plain and gzipped files alike, whatever their names', async () => {
  for (const text of ['', 'r', TEXT]) expect([await read(text), await read(gzipSync(text))]).toEqual([text, text]);
  expect(await read(Buffer.concat([ZIPPED, ZIPPED]))).toBe(TEXT + TEXT);
});

it('says what is wrong with a file', async () => {
  await expect(read(ZIPPED.subarray(0, -20))).rejects.toThrow(/trace is truncated/);
  await expect(read(Buffer.from(ZIPPED).fill(0xff, 10, 30))).rejects.toThrow(/trace has corrupt gzip data/);
  await expect(read(undefined)).rejects.toThrow(/absent cannot be read: no such file/);
});

it('stops without an error when it is aborted', async () => {
  for (const contents of [TEXT, ZIPPED]) {
    const controller = new AbortController();
    const text = await read(contents, controller.signal, () => controller.abort());
    expect(text.length).toBeLessThan(TEXT.length);
  }
});
