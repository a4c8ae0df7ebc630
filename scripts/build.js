/** Generates the trace codec and bundles the entry points, so that the command line starts fast. `tsc` adds the types. */
import { chmodSync, cpSync, mkdirSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import pbjs from 'protobufjs-cli/pbjs.js';
import { specialise } from './specialise.js';

mkdirSync('schemas/generated', { recursive: true });
await promisify(pbjs.main)([
  ...['--target', 'static-module', '--wrap', 'esm', '--root', 'tagbus', '--dts'],
  ...['--no-create', '--no-verify', '--no-service', '--no-typeurl'],
  ...['--out', 'schemas/generated/trace.js', 'schemas/trace.proto'],
]);

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['cli/main.ts', 'lab/node/plugin-hooks.ts', 'kernel/index.ts', 'plugins/contracts/index.ts'],
  outbase: '.',
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // This inlines constants across modules; names are kept for profiles and stack traces.
  minifySyntax: true,
  // Bundled CommonJS dependencies load Node's own modules with require.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [specialise('.')],
  logLevel: 'warning',
});
chmodSync('dist/cli/main.js', 0o755);
// The declarations that tsc writes refer to the codec's, which it does not copy.
cpSync('schemas/generated/trace.d.ts', 'dist/types/schemas/generated/trace.d.ts');
await import('./build-web.js');
