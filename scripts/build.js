/** Generates the trace codec and bundles the entry points, so that the command line starts fast. `tsc` adds the types. */
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { promisify } from 'node:util';
import pbjs from 'protobufjs-cli/pbjs.js';
import { bundle } from './bundle.js';
import { writeNotices } from './notices.js';

mkdirSync('schemas/generated', { recursive: true });
const generateCodec = (name, root, ...options) =>
  promisify(pbjs.main)([
    ...['--target', 'static-module', '--wrap', 'esm', '--root', root, '--dts'],
    ...['--no-create', '--no-verify', '--no-service', '--no-typeurl', ...options],
    ...['--out', `schemas/generated/${name}.js`, `schemas/${name}.proto`],
  ]);
await generateCodec('trace', 'tagbus');
await generateCodec('perfetto', 'tagbus-perfetto', '--no-decode', '--no-delimited', '--no-convert');

rmSync('dist', { recursive: true, force: true });
await bundle();
// The declarations that tsc writes refer to the codec's, which it does not copy.
cpSync('schemas/generated/trace.d.ts', 'dist/types/schemas/generated/trace.d.ts');
await import('./build-web.js');
writeNotices('dist/THIRD-PARTY-NOTICES.txt');
