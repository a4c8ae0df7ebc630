/** The examples of the library and plugin manuals. They import the built package by its name. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { MAIN, node } from '../support/node.js';

const PAGES = ['docs/library.md', 'docs/writing-a-plugin.md', 'docs/writing-a-core.md'];
const SHOWN = ['compare.js', 'step.js', 'add-plugin.ts', 'read-trace.js'].concat(
  ...[
    'last-outcome.js',
    'two-bit.ts',
    'second-chance.js',
    'footprint.js',
    'tariff.js',
    'contracts.js',
    'simple-pipeline.js',
  ],
);

// A module may import a package by name only from inside it.
mkdirSync('.cache', { recursive: true });
const scratch = mkdtempSync('.cache/examples-');
afterAll(() => rmSync(scratch, { recursive: true }));

async function output(...args) {
  const { code, stdout, stderr } = await node(args);
  expect([code, stderr], stdout).toEqual([0, '']);
  return stdout;
}

test('the code on the pages is these files, as they are', () => {
  const blocks = PAGES.flatMap((page) => [...readFileSync(page, 'utf8').matchAll(/```[jt]s\n(.*?)```/gs)]);
  expect(blocks.map(([, code]) => code)).toEqual(SHOWN.map((name) => readFileSync(`docs/examples/${name}`, 'utf8')));
  expect(readdirSync('docs/examples')).toEqual(expect.arrayContaining(SHOWN));
});

describe.concurrent('examples', () => {
  test('compare.js', async () => {
    const rows = [...(await output('docs/examples/compare.js')).matchAll(/(\w+) \d+ ([\d.]+)\n/g)];
    const ipc = Object.fromEntries(rows.map(([, name, figure]) => [name, Number(figure)]));
    expect(Object.keys(ipc)).toEqual(['inorder', 'narrow', 'ooo']);
    expect(ipc.narrow).toBeLessThanOrEqual(1);
    expect(ipc.ooo).toBeGreaterThan(ipc.narrow);
  });

  test('step.js', async () => {
    expect(await output('docs/examples/step.js')).toMatch(/^stations: \d+ rows$.*instruction 3 retired\na2 is 42\n$/ms);
  });

  test('add-plugin.ts, with two-bit.ts', async () => {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    buildSync({ entryPoints: ['docs/examples/*.ts'], outdir: scratch, target: 'node20', tsconfigRaw });
    expect(await output(join(scratch, 'add-plugin.js'))).toBe('100 branches in 201 instructions\n');
  });

  test('read-trace.js', async () => {
    const trace = join(scratch, 'trace.pb.gz');
    const options = ['--max-instructions', '20000', '--json', '--trace', trace];
    const { stats } = JSON.parse(await output(MAIN, 'run', 'quicksort', ...options));
    expect(await output('docs/examples/read-trace.js', trace)).toBe(
      `${stats['predictor.mispredictions']} of 20000 instructions were mispredicted\n`,
    );
  });

  test('contracts.js: the example plugins keep their contracts', async () => {
    expect(await output('--test-reporter=tap', 'docs/examples/contracts.js')).toMatch(/# pass [1-9]\d+\n# fail 0/);
  });

  const PIPELINE = ['--plugin', 'docs/examples/simple-pipeline.js', '--set', 'core=simplePipeline', '--json'];

  test('simple-pipeline.js starts an instruction in each cycle, but for a wait on a multiply', async () => {
    const program = join(scratch, 'three.s');
    writeFileSync(program, 'li t0, 6\nmul t1, t0, t0\naddi t2, t1, 1');
    const memory = ['--set', 'caches=null', '--set', 'memory.latencyCycles=0', '--set', 'units.mul.latency=4'];
    const { timeline, registers } = JSON.parse(
      await output(MAIN, 'run', program, ...PIPELINE, ...memory, '--timeline'),
    );
    expect(timeline.map(({ fetch, start, write }) => [fetch, start, write])).toEqual([
      [1, 3, 4],
      [2, 4, 8],
      [3, 8, 9],
    ]);
    expect(registers.x7).toBe(37);
  });

  test('tariff.js adds a section, which another plugin gets by its token', async () => {
    const program = join(scratch, 'priced.s');
    writeFileSync(program, 'li s0, 1024\nlw t0, 0(s0)\nsw t0, 4(s0)');
    const billed = ['run', program, '--plugin', 'docs/examples/tariff.js', '--set', 'observers.bill={}', '--json'];
    const { stats, machine } = JSON.parse(
      await output(MAIN, ...billed, '--set', 'tariff={use: flat, accessExtra: 10}'),
    );
    expect([stats['observers.bill.total'], machine.config.tariff]).toEqual([
      3 + 2 * 10,
      { use: 'flat', accessExtra: 10 },
    ]);
    expect((await node([MAIN, ...billed])).stderr).toContain('Set the section "tariff" to one of: flat.');
  });

  test('multi-cycle.js charges each instruction its own cycles in a trace', async () => {
    const [program, machine, trace] = ['costs.s', 'costs.yaml', 'costs.pb'].map((name) => join(scratch, name));
    writeFileSync(program, 'li s0, 1024\nlw t0, 0(s0)');
    writeFileSync(machine, '{core: {use: multiCycle, executeCycles: 3}, memory: {latencyCycles: 0}}');
    await output(MAIN, 'run', program, '-m', machine, '--plugin', 'docs/examples/multi-cycle.js', '--trace', trace);
    const { costliest } = JSON.parse(await output(MAIN, 'trace', 'summary', trace, '--json'));
    // Fetch and decode, three cycles of execution and the write; the load has its access too.
    expect(costliest.instructions.map(({ causes }) => causes)).toEqual([
      { fetch: 2, unit: 3, memory: 1, useful: 1 },
      { fetch: 2, unit: 3, useful: 1 },
    ]);
  });

  test('multi-cycle.js, second-chance.js and footprint.js on one machine', async () => {
    const script = `import { loadPlugins, run } from 'tagbus';
      const { plugins } = await loadPlugins(['multi-cycle.js', 'second-chance.js', 'footprint.js'], 'docs/examples');
      const l1d = { sizeBytes: 32, ways: 2, lineBytes: 16, replacement: 'secondChance' };
      const observers = { footprint: { blockBytes: 16 } };
      const machine = { core: 'multiCycle', caches: { l1d }, memory: { latencyCycles: 10 }, observers };
      const source = 'li s0, 1024\\n' + [0, 16, 0, 32, 0, 16].map((at) => 'lw t0, ' + at + '(s0)').join('\\n');
      console.log(JSON.stringify(run({ source }, { machine, plugins, check: true })));`;
    // Lines A B A C A B in one set of two. The hit on A saves it from C, so only the repeats of A hit.
    expect(JSON.parse(await output('--input-type=module', '-e', script))).toMatchObject({
      cycles: 4 + 6 * 5 + 4 * 10,
      stats: { 'l1d.readMisses': 4, 'observers.footprint.blocks': 3 },
    });
  });
});
