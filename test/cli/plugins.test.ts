/** `--plugin`, from a folder in which nothing is installed. */
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { MAIN, node } from '../support/node.js';

const plugin = (name, rest = 'create: () => ({ predict() {}, train() {} })') =>
  `import { PREDICTOR } from 'tagbus/contracts';
import * as z from 'zod';
export default { kind: PREDICTOR, name: '${name}', summary: 'Mine', ${rest} };`;
const decorated = transformSync(readFileSync('docs/examples/two-bit.ts', 'utf8'), {
  loader: 'ts',
  tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
}).code;
const LIBRARY = pathToFileURL(resolve('dist/lab/host/index.js'));

const FILES = {
  'loop.s': 'li t0, 10\nloop: addi t0, t0, -1\nbnez t0, loop',
  'branches.txt': '400 t\n400 t\n400 n\n400 t\n',
  'mine.yaml': 'predictor: lastOutcome',
  'sly.yaml': 'plugin: ./last-outcome.js',
  'two-bit.js': decorated,
  'node_modules/mine/package.json': '{"name": "mine", "type": "module", "exports": {"import": "./main.js"}}',
  'node_modules/mine/main.js': plugin(
    'packaged',
    "parameters: { bias: z.number().max(1).default(0.5).describe('Leaning') }, create() {}",
  ),
  'clash.js': plugin('gshare'),
  'empty.js': 'export const answer = 42;',
  'unloadable.js': "throw new Error('no luck');",
  'unbuildable.js': plugin('bad', 'create: () => null.size'),
  'partial.js': plugin('bad', 'create: () => ({ predict() {} })'),
  'crash.js': plugin('bad', "create: () => ({ predict() { throw new RangeError('too far'); }, train() {} })"),
  'digests.mjs': `import { isMainThread, parentPort, Worker } from 'node:worker_threads';
    import { loadPlugins } from '${LIBRARY}';
    const digests = [];
    for (const name of ['a', 'copy', 'edited']) digests.push((await loadPlugins(['./main.js'], name)).digest);
    if (!isMainThread) parentPort.postMessage(digests);
    else new Worker('./digests.mjs').on('message', (theirs) => console.log(JSON.stringify([digests, theirs])));`,
};
for (const [name, size] of Object.entries({ a: 1, copy: 1, edited: 2 })) {
  FILES[`${name}/main.js`] = `import './middle.cjs';\n${plugin('mine')}`;
  FILES[`${name}/middle.cjs`] = "require('./size.cjs');";
  FILES[`${name}/size.cjs`] = `module.exports = ${size};`;
}

const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
cpSync('docs/examples', folder, { recursive: true });
for (const [name, text] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
}
afterAll(() => rmSync(folder, { recursive: true }));

const tagbus = (line) => node([MAIN, ...line.split(' ')], folder);
async function json(line) {
  const { code, stdout, stderr } = await tagbus(`${line} --json`);
  expect([code, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

describe.concurrent('--plugin', () => {
  test('replay drives an outside predictor', async () => {
    // It starts at not taken, so only the second branch repeats the one before.
    const { stats } = await json('replay branches.txt -m mine.yaml --plugin last-outcome.js');
    expect(stats['predictor.mispredictions']).toBe(3);
  });

  test('a sweep costs and ranks an outside predictor', async () => {
    const settings = '--set caches=null --set btb=null --set returnStack=null --set predictor=lastOutcome';
    const line = `sweep loop.s -m inorder --plugin last-outcome.js ${settings} --vary predictor.indexBits=2,4 --out costs --json`;
    expect(JSON.parse((await tagbus(line)).stdout).runs).toMatchObject([
      { storageBits: 4, best: true },
      { storageBits: 16, best: false },
    ]);
  });

  test('run takes a class decorated by another copy of inversify, and an observer with parameters', async () => {
    const settings = '--set predictor=twoBit --set observers.footprint.blockBytes=4';
    const { stats } = await json(`run loop.s --check --plugin ./two-bit.js --plugin ./footprint.js ${settings}`);
    expect(stats).toMatchObject({ 'predictor.updates': 10, 'observers.footprint.blocks': 0 });
  });

  test('compare runs an outside core', async () => {
    const settings = '--set core=multiCycle --set caches=null --set memory.latencyCycles=0';
    const { runs } = await json(`compare loop.s -m inorder --check --plugin ./multi-cycle.js ${settings}`);
    expect(runs).toMatchObject([{ instructions: 21, cycles: 4 * 21 }]);
  });

  test("list describes a package's plugin, whose schema comes from another copy of zod", async () => {
    expect(await json('list plugins packaged --plugin mine --plugin ./node_modules/mine')).toMatchObject([
      { kind: 'predictor', parameters: [{ name: 'bias', values: '1 or less', default: 0.5, description: 'Leaning' }] },
    ]);
  });

  test('show fills in its defaults', async () => {
    const { stdout } = await tagbus('show mine.yaml --plugin ./last-outcome.js');
    expect(stdout).toContain('predictor:\n  use: lastOutcome\n  indexBits: 10\n');
  });

  const RUN = 'run loop.s --set predictor=bad --plugin';
  test.each([
    ['show ooo --set predictor=lastOutcom --plugin ./last-outcome.js', 'Did you mean lastOutcome?'],
    ['show sly.yaml', 'a machine has no section "plugin"'],
    [`${RUN} ./clash.js`, '--plugin ./clash.js: There is already a predictor plugin called gshare'],
    [`${RUN} ./empty.js`, '--plugin ./empty.js: it exports no plugin'],
    [`${RUN} ./absent.js`, '--plugin ./absent.js: there is no such file'],
    [`${RUN} absent`, '--plugin absent: there is no such file or installed package'],
    [`${RUN} ./unloadable.js`, '--plugin ./unloadable.js: it failed to load: Error: no luck'],
    [`${RUN} ./unbuildable.js`, /predictor \(bad\): it threw TypeError.*unbuildable.js:3/],
    [`${RUN} ./partial.js`, 'the predictor that bad makes lacks train'],
    [`${RUN} ./crash.js`, 'The plugin ./crash.js threw at crash.js:3: RangeError: too far'],
  ])('%s fails clearly', async (line, message) => {
    const { code, stderr } = await tagbus(line);
    expect(code).toBe(1);
    expect(stderr).toMatch(message);
    expect(stderr.trimEnd()).not.toContain('\n');
  });

  test('the digest follows all the code that was loaded, but not its place or thread', async () => {
    const [main, worker] = JSON.parse((await node(['digests.mjs'], folder)).stdout);
    const [original, copy, edited] = main;
    expect(worker).toEqual(main);
    expect(copy).toBe(original);
    expect(edited).not.toBe(original);
  });
});
