/** Storing, resuming and merging, with the points run in this thread. */
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Coordinator } from '../../../../lab/host/sweep/coordinator.js';
import { LocalRunner } from '../../../../lab/host/sweep/local-runner.js';
import { mergeFolders } from '../../../../lab/host/sweep/merge.js';
import { writeResults } from '../../../../lab/host/sweep/results.js';
import { ThisThread } from '../../../../lab/host/threads/this-thread.js';
import { scenarioOf, workspace } from '../../../support/machines.js';
import { newFolder, planOf } from './harness.js';

const LATENCIES = ['memory.latencyCycles=10,20,30'];

/** Returns the tasks that it ran. `meddle` may give an outcome in place of the true one. */
async function sweep(folder, plan = planOf(['inorder'], LATENCIES), { meddle = () => {}, ...options } = {}) {
  const code = { tagbus: '1.0.0', build: '', plugins: '' };
  const coordinator = new Coordinator(plan, folder, { code, conditions: {}, timeoutSeconds: 0, ...options });
  const ran = [];
  const local = new LocalRunner(new ThisThread(workspace.registry));
  const run = async (task) => meddle(ran.push(task)) ?? local.run(task, 0);
  await coordinator.run((await coordinator.survey()).pending, { capacity: 1, run, close: async () => {} });
  return ran;
}

const read = (folder, name) => readFileSync(join(folder.path, name), 'utf8');
const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));
const pointFiles = ({ path }) =>
  readdirSync(join(path, 'points'), { recursive: true })
    .filter((name) => name.endsWith('.json'))
    .map((name) => join(path, 'points', name));

async function resultsOf(folder) {
  await writeResults(folder);
  return JSON.parse(read(folder, 'results.json'));
}

test('identical points run once and each has a row; the runs of one engine are together', async () => {
  const folder = newFolder();
  const ran = await sweep(folder, planOf(['ooo', 'inorder', 'cs252-rob'], ['core.reorderBufferEntries=8,16']));
  expect(ran.map(({ description }) => description.machine.config.core.use === 'stations')).toEqual([
    true,
    true,
    true,
    true,
    false,
  ]);
  const { runs } = await resultsOf(folder);
  expect(runs.map(({ machine, leftOut }) => `${machine.name} ${leftOut}`.trim())).toEqual(
    ['ooo', 'inorder core.reorderBufferEntries', 'cs252-rob'].flatMap((row) => [row, row]),
  );
});

test('a stopped sweep goes on from where it was', async () => {
  const [folder, stop] = [newFolder(), new AbortController()];
  expect(await sweep(folder, undefined, { signal: stop.signal, meddle: () => stop.abort() })).toHaveLength(1);
  expect(await resultsOf(folder)).toMatchObject({ points: 3, finished: 1, failed: 0 });
  expect(await sweep(folder)).toHaveLength(2);
  expect(await sweep(folder)).toHaveLength(0);
});

test('a torn, empty or misplaced file is run again', async () => {
  const folder = newFolder();
  await sweep(folder);
  const before = await resultsOf(folder);
  const [first, second, third] = pointFiles(folder);
  cpSync(first, third);
  edit(first, (text) => text.slice(0, 900));
  edit(second, () => '');
  expect(await sweep(folder)).toHaveLength(3);
  expect(await resultsOf(folder)).toEqual(before);
});

test('a failure costs its own point, and is tried again next time', async () => {
  const folder = newFolder();
  await sweep(folder, undefined, { meddle: (count) => (count === 2 ? { failure: '=1,"two"\nlines' } : undefined) });
  expect(await writeResults(folder)).toMatchObject({
    finished: 2,
    failed: 1,
    problems: ['test on inorder with memory.latencyCycles=20: =1,"two"\nlines'],
  });
  expect(read(folder, 'results.csv').split('\n')[2]).toMatch(/^test,inorder,20,,failed,+false,+"'=1,""two"" lines"$/);
  expect(await sweep(folder)).toHaveLength(1);
  expect(pointFiles(folder)).toHaveLength(3);
});

test("a guest's fault is a result, but never a best one", async () => {
  const folder = newFolder();
  await sweep(folder, planOf(['inorder'], [], { scenarios: [scenarioOf('nop\n.word 0')] }));
  expect((await resultsOf(folder)).runs).toMatchObject([{ exit: { reason: 'fault' }, best: false }]);
});

test('a point in which nothing was measured has no IPC, and is in no ranking', async () => {
  const folder = newFolder();
  const scenarios = [scenarioOf('nop'), scenarioOf('.rept 20\nnop\n.endr')];
  await sweep(folder, planOf(['inorder'], [], { scenarios }), { conditions: { skip: 10 } });
  const { runs, notes } = await resultsOf(folder);
  expect(runs.map(({ instructions, ipc, best }) => [instructions, ipc, best])).toEqual([
    [0, undefined, false],
    [10, expect.any(Number), true],
  ]);
  expect(notes).toContain('Not ranked, because test had nothing measured: 1 of its 1 point.');
  const [names, cells] = read(folder, 'results.csv')
    .split('\n')
    .map((line) => line.split(','));
  expect(cells[names.indexOf('ipc')]).toBe('');
  expect((await writeResults(folder)).series.map(({ program }) => program)).toEqual(['test-2', 'test']);
});

test('a sampled point keeps its interval', async () => {
  const folder = newFolder();
  const scenarios = [scenarioOf('li t0, 2000\nloop: addi t0, t0, -1\nbnez t0, loop')];
  await sweep(folder, planOf(['inorder'], [], { scenarios }), {
    conditions: { samplePeriod: 100, sampleLength: 10, warmup: 10 },
  });
  const [{ instructions, measured }] = (await resultsOf(folder)).runs;
  expect([instructions, measured.programInstructions]).toEqual([400, 4001]);
  expect(read(folder, 'results.csv')).toContain(`,${measured.samples.ipcInterval.join()},true,`);
});

test('a sweep in which no point makes a machine is refused, and leaves nothing behind', async () => {
  const folder = newFolder();
  await expect(sweep(folder, planOf(['ooo'], ['predictor.indexBits=98,99']))).rejects.toThrow(/indexBits/);
  expect(readdirSync(folder.path)).toEqual([]);
});

test('merged shards are the whole sweep, and shards of another sweep are refused', async () => {
  const [whole, first, second, other, merged] = Array.from({ length: 5 }, newFolder);
  await sweep(whole);
  expect(await sweep(first, undefined, { shard: { number: 1, count: 2 } })).toHaveLength(1);
  expect(await sweep(second, undefined, { shard: { number: 2, count: 2 } })).toHaveLength(2);
  await sweep(other, undefined, { conditions: { maxCycles: 5 } });
  await expect(mergeFolders([first, other], merged)).rejects.toThrow(/hold different sweeps/);
  await mergeFolders([first, second], merged);
  expect(await resultsOf(merged)).toEqual(await resultsOf(whole));
});

describe('a folder of version 1', () => {
  const fixture = () => {
    const folder = newFolder();
    cpSync('test/fixtures/release-1/sweep', folder.path, { recursive: true });
    return folder;
  };

  test('is still read', async () => {
    const { runs, ...counts } = await resultsOf(fixture());
    expect(counts).toMatchObject({ points: 4, finished: 2, failed: 2 });
    // The program is one instruction and five passes of two. The caches hold the only storage.
    expect(runs).toMatchObject([
      { settings: { 'caches.l1d.sizeBytes': 0 }, error: expect.stringContaining('sizeBytes') },
      { settings: { 'caches.l1d.sizeBytes': 100 }, error: expect.stringContaining('100') },
      { instructions: 11, storageBits: 8 * 1024, best: true },
      { instructions: 11, storageBits: 8 * 2048, best: false },
    ]);
  });

  test('is refused by name, and left alone, once a later release has written to it', async () => {
    const later = (text) => text.replace('"version":1,"tagbus":"0.1.0"', '"version":2,"tagbus":"9.0.0"');
    const message = /version 2 of the sweep format, from Tagbus 9.0.0/;
    const folder = fixture();
    for (const path of pointFiles(folder)) edit(path, later);
    await expect(writeResults(folder)).rejects.toThrow(message);
    edit(folder.manifestPath, later);
    await expect(sweep(folder)).rejects.toThrow(message);
    expect(read(folder, 'sweep.jsonl')).toContain('9.0.0');
  });

  test.each([
    ['cut short', (text) => text.slice(0, -20)],
    ['short of a row', (text) => text.replace(/\n.*/, '')],
    ['holding a path for a key', (text) => text.replace(/"key":"\w+"/, '"key":"../../x"')],
  ])('gives no results with its manifest %s', async (_, damage) => {
    const folder = fixture();
    edit(folder.manifestPath, damage);
    await expect(writeResults(folder)).rejects.toThrow(/is damaged/);
    expect(existsSync(join(folder.path, 'results.csv'))).toBe(false);
  });
});
