/** Generates the trace codec and bundles the entry points, so that the command line starts fast. `tsc` adds the types. */
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import pbjs from 'protobufjs-cli/pbjs.js';
import { noteBundledPackages, writeNotices } from './notices.js';
import { specialise } from './specialise.js';

mkdirSync('schemas/generated', { recursive: true });
const generateCodec = (name, root, ...options) =>
  promisify(pbjs.main)([
    ...['--target', 'static-module', '--wrap', 'esm', '--root', root, '--dts'],
    ...['--no-create', '--no-verify', '--no-service', '--no-typeurl', ...options],
    ...['--out', `schemas/generated/${name}.js`, `schemas/${name}.proto`],
  ]);
await generateCodec('trace', 'tagbus');
await generateCodec('perfetto', 'tagbus-perfetto', '--no-decode', '--no-delimited', '--no-convert');

// The library shares its chunks with the command line, so that a plugin and its host have one kernel between them.
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const library = Object.values(exports).flatMap(
  (entry) => entry.default?.replace(/^\.\/dist\/(.*)\.js$/, '$1.ts') ?? [],
);

// No cycle of a run reaches these, so the compiler is not told of their code.
const NEVER_HOT = /\/(assembler|system|machines|static-schedulers)\//;
const specialised = specialise(['kernel', 'plugins', 'lab/run/sampling'], {
  isHot: (path) => !NEVER_HOT.test(path),
});

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['cli/main.ts', 'lab/host/threads/thread.ts', 'lab/host/plugin-hooks.ts', ...library],
  outbase: '.',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  // These find files of their own at run time, and are loaded only for threads and queues.
  external: ['piscina', 'bullmq', 'ioredis'],
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // This inlines constants across modules; names are kept for profiles and stack traces.
  minifySyntax: true,
  // Less to parse at every start.
  minifyWhitespace: true,
  lineLimit: 200,
  // Bundled CommonJS dependencies load Node's own modules with require.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [noteBundledPackages, specialised.plugin],
  logLevel: 'warning',
});
await build({
  entryPoints: ['jit/lowering/script.ts'],
  outfile: 'dist/script-reader.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: true,
  plugins: [noteBundledPackages],
  logLevel: 'warning',
});
writeFileSync('dist/jit-facts.json', JSON.stringify(specialised.facts()));
chmodSync('dist/cli/main.js', 0o755);
// The declarations that tsc writes refer to the codec's, which it does not copy.
cpSync('schemas/generated/trace.d.ts', 'dist/types/schemas/generated/trace.d.ts');
await import('./build-web.js');
writeNotices('dist/THIRD-PARTY-NOTICES.txt');
