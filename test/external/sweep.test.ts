/** Sweeps on threads and in shards, through the built command line. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { launchBrowser, visit } from './browser.js';
import { benchIn, PROBED, until } from './sweep-harness.js';
import { scratchFolder } from './tools.js';

const scratch = scratchFolder();

describe.concurrent('sweep', () => {
  test('threads and shards give the same bytes, and the figures that compare gives', async (context) => {
    const { run, read, results } = benchIn(scratch, context);
    const inputs =
      'loop.s quicksort -m inorder,ppc604 --platform ooo --set caches.l2=null --check --max-instructions 3000';
    const sweep = `sweep ${inputs} --vary memory.latencyCycles=20..80x2`;
    const whole = await run(`${sweep} --jobs 2 --out whole --json`);
    expect(whole).toMatchObject({ status: 0, stdout: read('whole/results.json') });

    // Two shards share a folder, at the same time.
    const shards = await Promise.all(
      ['a', 'a', 'b'].map((out, at) => run(`${sweep} -j 1 --shard ${at + 1}/3 -o ${out}`)),
    );
    for (const shard of shards) expect(shard).toMatchObject({ status: 0, stderr: expect.stringContaining('4 to run') });
    expect(await run('merge a')).toMatchObject({ status: 1, stdout: expect.stringContaining('8 of 12 points') });
    expect(await run('merge a b --out merged')).toMatchObject({ status: 0 });
    expect(results('merged')).toEqual(results('whole'));

    const figures = ({ program, machine, cycles, instructions, cycleCauses, stats }) =>
      [`${program} ${machine.name}`, { machine, cycles, instructions, cycleCauses, stats }] as const;
    const compared = JSON.parse((await run(`compare ${inputs} --set memory.latencyCycles=40 --json`)).stdout).runs;
    const swept = JSON.parse(whole.stdout).runs.filter(({ settings }) => settings['memory.latencyCycles'] === 40);
    expect(swept).toHaveLength(4);
    expect(new Map(swept.map(figures))).toEqual(new Map(compared.map(figures)));
  });

  test('two threads hold two points at once, and a predictor of unknown size is not ranked', async (context) => {
    const { start, write, begun } = benchIn(scratch, context);
    write('gate', '0');
    const { ended } = start(`${PROBED} --jobs 2 --out out`);
    await until(() => begun().length === 2);
    write('gate', '99');
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Not ranked.*: 6\./) });
  });

  test('an error, a hang and a crash cost a point each, until the next time', async (context) => {
    const { run, write, read, folder, begun } = benchIn(scratch, context);
    write('trouble', '');
    expect(await run(`${PROBED} --jobs 1 --timeout 5 --out out`)).toMatchObject({ status: 1 });
    expect(JSON.parse(read('out/results.json')).runs.map(({ error }) => error)).toEqual([
      expect.stringMatching(/TypeError.*probe.mjs:\d+/),
      expect.stringContaining('did not end within 5 s'),
      expect.stringContaining('thread crashed'),
      ...Array(3).fill(undefined),
    ]);
    rmSync(join(folder, 'trouble'));
    expect(await run(`${PROBED} --jobs 1 --out out`)).toMatchObject({ status: 0 });
    expect(begun()).toEqual([1, 1, 2, 2, 3, 3, 4, 5, 6]);
  });

  test.for([
    ['SIGKILL', null],
    ['SIGINT', 130],
    ['SIGTERM', 130],
  ])('after %s it runs only what had not finished', async ([signal, status], context) => {
    const { start, run, write, stored, begun } = benchIn(scratch, context);
    write('gate', '4');
    const first = start(`${PROBED} --jobs 1 --out out`);
    await until(() => stored('out') === 3 && begun().includes(4));
    expect(await first.kill(signal)).toMatchObject({ status });
    write('gate', '99');
    expect(await run(`${PROBED} --jobs 1 --out out`)).toMatchObject({ status: 0 });
    expect(begun()).toEqual([1, 2, 3, 4, 4, 5, 6]);
  });

  test('editing a plugin runs its points again, and BullMQ is never loaded', async (context) => {
    const { run, write, read } = benchIn(scratch, context);
    write(
      'loaded.cjs',
      "process.on('exit', () => require('fs').appendFileSync('loaded', Object.keys(require.cache).join()))",
    );
    await run(`${PROBED} --jobs 1 --out out`, { NODE_OPTIONS: '--require ./loaded.cjs' });
    expect(read('loaded')).toMatch(/piscina/);
    expect(read('loaded')).not.toMatch(/bullmq|ioredis/);
    write('probe.mjs', read('probe.mjs').replace('id % 2', 'id % 3'));
    expect((await run(`${PROBED} --jobs 1 --out out`)).stderr).toContain('0 stored, 6 to run');
  });

  test.for([
    ['--vary core.isueWidth=1,2 --out out', /Did you mean/],
    ['--out loop.s', /The folder loop.s cannot be made/],
    ['--out out --fs .', /cannot use --fs/],
  ])('%s is refused', async ([options, message], context) => {
    const result = await benchIn(scratch, context).run(`sweep loop.s ${options}`);
    expect(result).toEqual({ status: 1, stdout: '', stderr: expect.stringMatching(message) });
  });

  test("the manual's examples run, and the page of the first marks the best points", async (context) => {
    const { runExamples, read, folder } = benchIn(scratch, context);
    expect(await runExamples()).toMatchObject({ status: 0 });
    expect(JSON.parse(read('whole/results.json')).finished).toBe(4);

    const browser = await launchBrowser();
    context.onTestFinished(() => browser.close());
    const { page, faults } = await visit(browser, pathToFileURL(join(folder, 'study/results.html')).href);
    const best = JSON.parse(read('study/results.json')).runs.filter((run) => run.best && run.machine.name === 'ooo');
    const rows = await page
      .getByRole('table', { name: 'Best points' })
      .getByRole('row', { name: /^ooo/ })
      .allInnerTexts();
    expect(rows.map((row) => row.trim().split(/\s+/).at(-1))).toEqual(best.map(({ ipc }) => ipc.toFixed(3)).sort());
    expect(await page.locator('circle.best').count()).toBeGreaterThan(1);
    await page.getByRole('tab', { name: 'mispredictions' }).click();
    await page.getByRole('combobox').last().selectOption({ index: 1 });
    await page.getByRole('figure', { name: 'mispredictions by caches.l1d.sizeBytes' }).locator('canvas').waitFor();
    expect(faults).toEqual([]);
  });
});
