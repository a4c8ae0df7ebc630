/** Writes the plugin reference and the JSON Schemas from the declarations in the source. */
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const bundle = new URL('../.cache/reference.mjs', import.meta.url);
await build({
  entryPoints: ['scripts/manual/index.ts'],
  outfile: '.cache/reference.mjs',
  bundle: true,
  packages: 'external',
  format: 'esm',
  platform: 'node',
  logLevel: 'warning',
});
const { generatedFiles } = await import(bundle);
for (const [path, text] of Object.entries(generatedFiles())) writeFileSync(path, text);
