/** The committed tree, packed and installed as a user would. npm needs its registry or a warm cache. */
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder, tool } from './tools.js';

const scratch = scratchFolder();
const clone = join(scratch, 'clone');
const QUIETLY = ['--prefer-offline', '--no-audit', '--no-fund'];
// What the surrounding `npm run` exports would steer the npm that we start.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle)_|local_prefix/.test(name)),
);
const inFolder = (cwd, command, ...args) => tool(command, args, { cwd, env }).toString();

function install(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
  inFolder(folder, 'npm', 'install', ...QUIETLY, specifier);
  return folder;
}

const folders = {};
let packed;
// Each installation builds the package, so each has a hook and a time limit of its own.
beforeAll(() => {
  inFolder('.', 'git', 'clone', '--quiet', '.', clone);
  folders.git = install('from-git', `git+${pathToFileURL(clone)}`);
});
beforeAll(() => {
  // The installation from git has already shown that the package builds from its own lock file.
  symlinkSync(resolve('node_modules'), join(clone, 'node_modules'));
  inFolder(clone, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
  packed = inFolder('.', 'tar', '-tzf', tarball).trim().replaceAll('package/', '').split('\n');
  folders.tarball = install('from-tarball', tarball);
});

test('the tarball holds the product and nothing of its making', () => {
  const schemas = ['trace.proto', 'machine.schema.json', 'scenario.schema.json'].map((name) => `schemas/${name}`);
  const scenarios = inFolder(clone, 'git', 'ls-files', 'scenarios').trim().split('\n');
  expect(packed).toEqual(expect.arrayContaining(['LICENSE', 'dist/web/workbench.html', ...schemas, ...scenarios]));
  const stray = packed.filter(
    (path) => !/^((dist|docs|scenarios|schemas)\/|LICENSE$|package.json$|\w+\.md$)/.test(path),
  );
  expect([...stray, ...packed.filter((path) => /\.(test\.ts|o|elf|map|tgz)$|^dist\/types\/cli/.test(path))]).toEqual(
    [],
  );
});

test('bundled packages have their licences passed on, and are not installed again', () => {
  const modules = join(folders.tarball, 'node_modules');
  const notices = readFileSync(join(modules, 'tagbus/dist/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['commander', 'yaml', 'preact']) {
    expect(notices).toContain(readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim());
    expect(existsSync(join(modules, name)), name).toBe(false);
  }
});

test('without its optional packages, only a queue is refused', () => {
  const folder = join(scratch, 'lean');
  cpSync(folders.tarball, folder, { recursive: true, filter: (path) => !/node_modules\/(bullmq|ioredis)$/.test(path) });
  const sweep = 'node node_modules/tagbus/dist/cli/main.js sweep towers --max-instructions 99';
  expect(inFolder(folder, 'sh', '-c', `${sweep} --out a`)).toContain('1 of 1 points finished');
  expect(inFolder(folder, 'sh', '-c', `! ${sweep} --out b --queue redis://127.0.0.1:1 2>&1`)).toContain(
    'npm install bullmq ioredis',
  );
});

describe.each(['tarball', 'git'])('installed from %s', (origin) => {
  test('npx tagbus compare runs a bundled scenario', () => {
    const command = ['--no', '--', 'tagbus', 'compare', 'quicksort', '-m', 'functional,inorder,ooo', '--json'];
    const { runs } = JSON.parse(inFolder(folders[origin], 'npx', ...command));
    const [{ instructions, stdout }] = runs;
    expect(instructions).toBeGreaterThan(0);
    expect(runs).toMatchObject(Array(3).fill({ exit: { code: 0 }, instructions, stdout }));
  });

  test('an outside module adds a kind, and a pipelined core that can be checked, traced and sampled', () => {
    const folder = folders[origin];
    for (const name of ['simple-pipeline.js', 'tariff.js'])
      cpSync(join(folder, 'node_modules/tagbus/docs/examples', name), join(folder, name));
    expect(readFileSync(join(folder, 'simple-pipeline.js'), 'utf8').split('\n').length).toBeLessThan(150);
    writeFileSync(
      join(folder, 'mine.yaml'),
      '{core: {use: simplePipeline}, extends: inorder, tariff: {use: flat, accessExtra: 0}, observers: {bill: {}}}',
    );
    const tagbus = (...words) => JSON.parse(inFolder(folder, 'npx', '--no', '--', 'tagbus', ...words, '--json'));
    const mine = ['run', 'quicksort', '-m', 'mine.yaml', '--plugin', './simple-pipeline.js', '--plugin', './tariff.js'];
    const { cycles, instructions, ipc, exit, stats } = tagbus(...mine, '--check', '--trace', 'mine.pb');
    expect([exit.code, stats['observers.bill.total']]).toEqual([0, instructions]);
    // Without a pipeline, each instruction would take at least four cycles.
    expect(ipc).toBeGreaterThan(0.5);
    expect(tagbus('trace', 'summary', 'mine.pb')).toMatchObject({ cycles, instructions });
    const [low, high] = tagbus(...mine, '--check', '--sample-period', '10000').measured.samples.ipcInterval;
    expect([low < ipc, ipc < high]).toEqual([true, true]);
  });

  test('a strict TypeScript program imports every entry point, and adds a plugin', () => {
    const folder = folders[origin];
    for (const name of ['add-plugin.ts', 'two-bit.ts'])
      cpSync(join(folder, 'node_modules/tagbus/docs/examples', name), join(folder, name));
    // Without the expected errors, types that had all decayed to `any` would pass.
    const rest = `import { replay, run, sweep } from 'tagbus';
      import { PREDICTOR } from 'tagbus/contracts';
      import { compileRoutine } from 'tagbus/jit';
      import { definePlugin } from 'tagbus/kernel';
      import { CORE_NEEDS, CoreParts, type CoreServices } from 'tagbus/parts';
      import { contractChecks } from 'tagbus/testing';
      import { openTraceFile } from 'tagbus/trace';
      import twoBit from './two-bit.js';
      for (const check of contractChecks(twoBit)) check.run();
      export async function mistakes(): Promise<void> {
        // @ts-expect-error
        run('quicksort', { machine: { extends: 'ooo', tariff: 'flat' }, skip: 1, trace: 'a' }).cycles.length;
        // @ts-expect-error
        (await sweep('quicksort', { vary: ['core.issueWidth=1,2'] })).runs[0].cycles?.length;
        // @ts-expect-error
        compileRoutine('a');
        // @ts-expect-error
        (await replay('a')).trace.records.length;
        // @ts-expect-error
        new CoreParts(CORE_NEEDS as unknown as CoreServices, {}, undefined);
        // @ts-expect-error
        definePlugin({ kind: PREDICTOR, name: 'a', summary: '', create: () => ({ predict() {} }) });
        // @ts-expect-error
        definePlugin({ kind: PREDICTOR, name: 'a', summary: '', class: Date });
        // @ts-expect-error
        (await openTraceFile('a')).footer?.cycles.length;
      }`;
    writeFileSync(join(folder, 'rest.ts'), rest);
    const compilerOptions = { strict: true, skipLibCheck: false, experimentalDecorators: true, types: [] };
    const tsconfig = { compilerOptions: { ...compilerOptions, module: 'NodeNext', target: 'ES2022' } };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
    inFolder(folder, 'sh', '-c', '"$0" "$1" >&2', process.execPath, resolve('node_modules/typescript/bin/tsc'));
    inFolder(folder, process.execPath, 'rest.js');
    expect(inFolder(folder, process.execPath, 'add-plugin.js')).toBe('100 branches in 201 instructions\n');
    expect(inFolder(folder, 'npx', '--no', '--', 'tagbus', 'list', 'plugins', '--plugin', './two-bit.js')).toContain(
      'twoBit',
    );
  });
});
