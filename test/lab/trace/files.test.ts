import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { OutputFile } from '../../../lab/host/output-file.js';
import { openTraceFile, recordTrace } from '../../../lab/host/trace-file.js';
import { scratchFolder } from '../../external/tools.js';
import { prepare } from '../../support/machines.js';
import { drain, LOOP } from './harness.js';

const scratch = scratchFolder();
const newFolder = () => fs.mkdtempSync(join(scratch, 'case-'));

describe('an output file', () => {
  test.each([
    ['close', 'new'],
    ['discard', 'old'],
  ])('replaces its target only when it is whole: %s', (ending, expected) => {
    const folder = newFolder();
    const path = join(folder, 'out');
    fs.writeFileSync(path, 'old', { mode: 0o600 });
    const { mode } = fs.statSync(path);
    const file = new OutputFile(path);
    file.write('new');
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    file[ending]();
    expect(fs.readFileSync(path, 'utf8')).toBe(expected);
    expect(fs.statSync(path).mode).toBe(mode);
    expect(fs.readdirSync(folder)).toEqual(['out']);
  });

  test('is written through a link', () => {
    const folder = newFolder();
    fs.symlinkSync('target', join(folder, 'link'));
    const file = new OutputFile(join(folder, 'link'));
    file.write('new');
    file.close();
    expect(fs.readFileSync(join(folder, 'target'), 'utf8')).toBe('new');
  });

  test('reports a bad path when it is opened', () => {
    expect(() => new OutputFile(join(scratch, 'missing', 'out'))).toThrow(
      'out cannot be written: no such file or directory',
    );
    expect(() => new OutputFile(scratch)).toThrow('cannot be written: it is a folder');
    expect(() => new OutputFile(join(scratch, 'x'.repeat(300)))).toThrow('cannot be written: name too long');
    expect(() => new OutputFile('')).toThrow('cannot be empty');
  });
});

describe('a trace file', () => {
  async function record(name) {
    const path = join(newFolder(), name);
    const simulation = prepare(`${LOOP}\nli a1, 2000\nspin: addi a1, a1, -1\nbnez a1, spin`, 'inorder');
    const writer = recordTrace(simulation, new OutputFile(path));
    simulation.runThrough();
    writer.finish(simulation.finish());
    return path;
  }
  const readFile = async (path) => drain(await openTraceFile(path));

  test('is gzipped by its name, and known by its contents', async () => {
    const [plain, zipped] = [await record('a.pb'), await record('a.pb.gz')];
    expect(gunzipSync(fs.readFileSync(zipped)).equals(fs.readFileSync(plain))).toBe(true);
    fs.renameSync(zipped, `${zipped}.renamed`);
    const { footer, retired } = await readFile(`${zipped}.renamed`);
    expect(retired).toHaveLength(footer.instructions);
  });

  test('whose gzip data is cut short gives what it holds', async () => {
    const path = await record('a.pb.gz');
    fs.truncateSync(path, fs.statSync(path).size - 100);
    const { truncation, retired } = await readFile(path);
    expect(truncation).toContain('is cut short');
    expect(retired.length).toBeGreaterThan(4000);
  });

  test('that is corrupt or missing is an error', async () => {
    const path = await record('a.pb.gz');
    const bytes = fs.readFileSync(path);
    bytes[bytes.length - 6] ^= 1;
    fs.writeFileSync(path, bytes);
    await expect(readFile(path)).rejects.toThrow('is damaged: its gzip data is corrupt');
    await expect(readFile(`${path}.none`)).rejects.toThrow('cannot be read: no such file or directory');
    await expect(readFile(scratch)).rejects.toThrow('cannot be read: it is a folder');
  });
});
