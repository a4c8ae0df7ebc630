/** Release 1's example plugins and programs, untouched, against the built package. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { MAIN, node } from '../support/node.js';

const FOLDER = 'test/fixtures/release-1/plugins';

// A module may import a package by name only from inside it.
mkdirSync('.cache', { recursive: true });
const scratch = mkdtempSync('.cache/release-1-');
afterAll(() => rmSync(scratch, { recursive: true }));

async function output(...args) {
  const { code, stdout, stderr } = await node(args);
  expect([code, stderr], stdout).toEqual([0, '']);
  return stdout;
}

describe.concurrent("release 1's", () => {
  test('predictor, replacement policy, observer and core keep their contracts', async () => {
    expect(await output('--test-reporter=tap', `${FOLDER}/contracts.js`)).toMatch(/# pass [1-9]\d+\n# fail 0/);
  });

  test('core, replacement policy and observer make one machine, which can be checked and traced', async () => {
    const plugins = ['multi-cycle', 'second-chance', 'footprint'].flatMap((name) => [
      '--plugin',
      `${FOLDER}/${name}.js`,
    ]);
    const settings = ['core=multiCycle', 'caches=null', 'memory.latencyCycles=0', 'observers.footprint.blockBytes=4'];
    const trace = join(scratch, 'multi-cycle.pb');
    const { exit, instructions, cycles } = JSON.parse(
      await output(
        ...[MAIN, 'run', 'test/fixtures/release-1/scenarios/sum.s', '--check', '--json', '--trace', trace],
        ...[...plugins, ...settings.flatMap((setting) => ['--set', setting])],
      ),
    );
    // Four cycles for each instruction, and a fifth for each of the eight loads.
    expect([exit.code, cycles]).toEqual([36, 4 * instructions + 8]);
    expect(await output(`${FOLDER}/read-trace.js`, trace)).toContain(`of ${instructions} instructions`);
  });

  test('decorated class is injected', async () => {
    const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };
    buildSync({ entryPoints: [`${FOLDER}/*.ts`], outdir: scratch, target: 'node20', tsconfigRaw });
    expect(await output(join(scratch, 'add-plugin.js'))).toBe('100 branches in 201 instructions\n');
  });

  test('programs compare, step and use the kernel alone', async () => {
    expect(await output(`${FOLDER}/compare.js`)).toMatch(/^inorder \d+ .*\nnarrow \d+ .*\nooo \d+ /);
    expect(await output(`${FOLDER}/step.js`)).toMatch(/instruction 3 retired\na2 is 42\n$/);
    expect(await output(`${FOLDER}/queue.js`)).toBe(await output('docs/examples/queue.js'));
  });
});
