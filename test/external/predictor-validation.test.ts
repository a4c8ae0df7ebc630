/** `tagbus validate` at full size. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tagbus } from './command.js';
import { scratchFolder } from './tools.js';

const folder = scratchFolder();

describe('the command', () => {
  test('covers every transition of ppc604, with programs that run by themselves', async () => {
    const { status, stdout } = await tagbus('validate', '--json', '--emit', folder);
    const { coverage, violation } = JSON.parse(stdout);
    expect([status, violation]).toEqual([0, undefined]);
    expect(coverage.map(({ covered, percent }) => [covered, percent])).toEqual([
      [64 * 4, 100],
      [64 * 14, 100],
      [512 * 8, 100],
    ]);
    expect(readFileSync(join(folder, 'btb-branches-tour.csv'), 'utf8').trim().split('\n')).toHaveLength(1 + 832);
    expect((await tagbus('run', join(folder, 'btb-branches-tour.s'), '--check')).status).toBe(0);
  }, 60_000);

  test('fails on a wrong automaton', async () => {
    const wrong = 'predictor.automaton={taken: [1, 2, 3, 3], notTaken: [0, 0, 1, 1]}';
    const { status, stderr } = await tagbus('validate', '--set', wrong, '--set', 'btb=null', '--model', 'saturating');
    expect(status).toBe(1);
    expect(stderr).toContain('it went ST -N-> WNT, but the model goes to WT');
  }, 60_000);

  test("fails on the manual's faulty plugin, and passes it once mended", async () => {
    const [, source] = /```js\n(.*?)```/s.exec(readFileSync('docs/predictor-validation.md', 'utf8'));
    const check = (name, text) => {
      writeFileSync(join(folder, name), text);
      return tagbus('validate', '--plugin', join(folder, name), '--set', 'predictor=mine');
    };
    expect(await check('faulty.mjs', source)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('SNT -N-> ST'),
    });
    expect((await check('mended.mjs', source.replace('(count - 1) & 3', 'Math.max(count - 1, 0)'))).status).toBe(0);
  }, 60_000);

  test('shows that a real program leaves most counter transitions untried', async () => {
    const { status, stdout } = await tagbus('validate', 'quicksort', '--json');
    const { percent } = JSON.parse(stdout).coverage.at(-1);
    expect(status).toBe(0);
    expect(percent).toBeGreaterThan(0);
    expect(percent).toBeLessThan(35);
  }, 60_000);
});
