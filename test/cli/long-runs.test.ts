/** The built command line on runs that are long enough for worker threads, or measured in part. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { LONG_INSTRUCTIONS } from '../../lab/host/threads/job.js';
import { commandLineIn } from '../support/command-line.js';

const LONG = `li t0, ${LONG_INSTRUCTIONS / 2 + 10}\nloop: addi t0, t0, -1\nbnez t0, loop`;
const unknownCall = (number) => `li a7, ${number}\necall`;
const FILES = {
  'long.s': `${LONG}\n${unknownCall(998)}\nli a0, 42\nli a7, 1\necall`,
  'eager.s': `${unknownCall(999)}\n${LONG}`,
  'reads-late.s': `${LONG}\nli a7, 5\necall\nli a7, 1\necall`,
  // A predictor that says where it was built, and may be told to fail.
  'where.mjs': `
    import { isMainThread } from 'node:worker_threads';
    import { definePlugin, flag } from 'tagbus/kernel';
    import { PREDICTOR } from 'tagbus/contracts';
    export default definePlugin({
      kind: PREDICTOR, name: 'where', summary: 'Tells its thread', parameters: { fails: flag(false, 'Whether it throws.') },
      create({ fails }, _, { statistics }) {
        statistics.constant('inWorker', Number(!isMainThread));
        return { predict() { if (fails) throw new Error('out of order'); }, train() {} };
      },
    });`,
};
const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
afterAll(() => rmSync(folder, { recursive: true }));
const tagbus = commandLineIn(folder);
const WHERE = '--plugin where.mjs -m inorder,ooo --set predictor.use=where --skip 2e6';

describe.concurrent('compare, with long runs', () => {
  test('gives the results and warnings that one thread does, in the same order', async () => {
    // A granted folder keeps every run in the main thread.
    const [apart, together] = await Promise.all(
      ['', ' --fs .'].map((more) => tagbus(`compare long.s eager.s -m functional,ooo --sample --json${more}`)),
    );
    const results = ({ stdout }) => JSON.parse(stdout).runs.map((run) => ({ ...run, host: 0 }));
    expect(results(apart)).toEqual(results(together));
    expect(results(apart).map((run) => run.stdout)).toEqual(['42', '42', '', '']);
    expect(apart.stderr).toMatch(/998[^]*999/);
  });

  test('runs them in workers, which load the same plugins', async () => {
    const { stdout } = await tagbus(`compare long.s ${WHERE} --json`);
    expect(JSON.parse(stdout).runs.map(({ stats }) => stats['predictor.inWorker'])).toEqual([1, 1]);
  });

  test("reports a worker's error once, and blames the plugin", async () => {
    expect(await tagbus(`compare long.s ${WHERE} --set predictor.fails=true`)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringMatching(/^[^\n]*The plugin where.mjs threw at [^\n]*out of order\n$/),
    });
  });

  test('gives every machine the standard input, however late it is read', async () => {
    const { stdout } = await tagbus('compare reads-late.s -m functional,functional --json', (child) =>
      child.stdin.end('17\n'),
    );
    expect(JSON.parse(stdout).runs.map((run) => run.stdout)).toEqual(['17', '17']);
  });

  test('says how much of the program its figures cover', async () => {
    const { stdout } = await tagbus('compare long.s -m inorder --sample-period 200000');
    expect(stdout).toMatch(/cover only 10 samples of 1,000 instructions, out of 2,000,027/);
    expect(stdout).toMatch(/95% confidence[^]*inorder .* \d\.\d{3} to \d\.\d{3}/);
  });

  test('refuses to trace what it does not measure', async () => {
    expect(await tagbus('run long.s --sample --trace out.pb')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--trace records every timed instruction'),
    });
  });
});
