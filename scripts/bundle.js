/** Bundles the command line, the library and the threads' code as one script, with a small module for each entry point. */
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { noteBundledPackages } from './notices.js';
import { specialise } from './specialise.js';

const COMMAND = 'cli/main';
/** The models, and what samples and traces them. */
const RUN_IN_CYCLES = [
  ...['kernel', 'plugins', 'lab/run/sampling'],
  ...['load-levels', 'stage-cycles'].map((name) => `lab/run/${name}.ts`),
  ...['producer-tracker', 'producers', 'wait-list'].map((name) => `lab/run/waits/${name}.ts`),
  ...['cache-encoder', 'catalogue', 'miss-fates', 'record-buffer'].map((name) => `lab/trace/${name}.ts`),
  ...['retired-encoder', 'selection', 'wire', 'writer'].map((name) => `lab/trace/${name}.ts`),
  ...['charges', 'trace-annotator'].map((name) => `lab/analysis/${name}.ts`),
];
/** No cycle of a run reaches these, so the compiler is not told of their code. */
const NEVER_HOT = /\/(assembler|system|machines|static-schedulers)\//;
const FOR_NODE = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };

/** zod's messages in other languages would be a tenth of the bundle. */
const englishOnly = {
  name: 'english-only',
  setup(bundler) {
    const contents = "export { default as en } from './en.js';";
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents }));
  },
};

/** fflate builds its tables as it loads, which would cost every run for the few that meet a compressed section. */
const lateInflation = {
  name: 'late-inflation',
  setup(bundler) {
    const contents = "export const unzlibSync = (...given) => require('fflate/browser').unzlibSync(...given);";
    bundler.onResolve({ filter: /^fflate\/browser$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'late' }));
    bundler.onLoad({ filter: /./, namespace: 'late' }, () => ({ contents, resolveDir: '.' }));
  },
};

export async function bundle() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const library = Object.values(exports).flatMap((entry) => entry.default?.replace(/^\.\/dist\/(.*)\.js$/, '$1') ?? []);
  const modules = [...library, 'lab/host/threads/thread'];
  const table = [...modules, COMMAND, 'cli/program'].map((entry) => `'${entry}': () => require('./${entry}.ts')`);
  const specialised = specialise(RUN_IN_CYCLES, { isHot: (path) => !NEVER_HOT.test(path) });
  await Promise.all([
    build({
      ...FOR_NODE,
      stdin: { contents: `module.exports = { ${table.join(', ')} };`, resolveDir: '.' },
      outfile: 'dist/bundle.js',
      // The packages find files of their own at run time, and are loaded only for threads and queues.
      external: ['piscina', 'bullmq', 'ioredis', '*/import-module.js'],
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'bundleUrl' },
      banner: { js: '(function (module, require, bundleUrl) { "use strict";' },
      footer: { js: '})' },
      // Names are kept for profiles and stack traces.
      minifySyntax: true,
      minifyWhitespace: true,
      lineLimit: 200,
      plugins: [noteBundledPackages, specialised.plugin, englishOnly, lateInflation],
    }),
    build({
      ...FOR_NODE,
      entryPoints: { loader: 'lab/host/bundle-loader.ts', 'lab/host/plugin-hooks': 'lab/host/plugin-hooks.ts' },
      outdir: 'dist',
      format: 'esm',
    }),
    build({
      ...FOR_NODE,
      entryPoints: ['jit/lowering/script.ts'],
      outfile: 'dist/script-reader.cjs',
      minify: true,
      plugins: [noteBundledPackages],
    }),
  ]);
  writeFileSync('dist/jit-facts.json', JSON.stringify(specialised.facts()));

  const { load } = await import(pathToFileURL(resolve('dist/loader.js')).href);
  for (const entry of modules) writeEntry(entry, exportsOf(entry, Object.keys(load(entry))));
  writeEntry(COMMAND, `load('${COMMAND}');`, '#!/usr/bin/env node\n');
  chmodSync(`dist/${COMMAND}.js`, 0o755);
  fillCodeCache();
}

function exportsOf(entry, names) {
  const lines = names.map((name) => `export ${name === 'default' ? name : `const ${name} =`} entry.${name};`);
  return [`const entry = load('${entry}');`, ...lines].join('\n');
}

function writeEntry(entry, body, firstLine = '') {
  const path = `dist/${entry}.js`;
  const loader = posix.relative(posix.dirname(path), 'dist/loader.js');
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${firstLine}import { load } from '${loader}';\n${body}\n`);
}

/** The cache holds what these commands run. V8 takes it only with the settings that it was made with, so none are given. */
function fillCodeCache() {
  const commands = [
    ['run', 'cs252-tomasulo', '--timeline'],
    ['run', 'towers', '--max-instructions', '3000', '--json'],
    ['compare', 'towers', '--max-instructions', '300'],
  ];
  const program = `
    import { setFlagsFromString } from 'node:v8';
    import { load, saveCodeCache } from './dist/loader.js';
    setFlagsFromString('--no-flush-bytecode');
    for (const words of ${JSON.stringify(commands)}) await load('cli/program').runCommandLine(words);
    setFlagsFromString('--flush-bytecode');
    saveCodeCache();`;
  const env = { ...process.env, NODE_OPTIONS: '' };
  const { status, stderr } = spawnSync(process.execPath, ['--input-type=module'], { input: program, env });
  if (status !== 0) throw new Error(`The built command line failed:\n${stderr}`);
}
