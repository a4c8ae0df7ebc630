/** Lets a script use a TypeScript file of the project's, which Node 20 cannot load as it is. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** `path` is from the project's root. */
export async function importSource(path) {
  // Only a file within the project finds its packages.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(ROOT, '.cache', 'source-'));
  const outfile = join(folder, 'bundle.mjs');
  try {
    const options = { bundle: true, packages: 'external', format: 'esm', platform: 'node', logLevel: 'warning' };
    await build({ ...options, entryPoints: [join(ROOT, path)], outfile });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
