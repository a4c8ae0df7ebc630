/** Keeps only the declarations that the package's exports lead to. `tsc` writes one for every source file. */
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const kept = new Set(Object.values(exports).flatMap(({ types }) => (types ? [normalize(types)] : [])));
for (const file of kept) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import ?\(?)['"](\.[^'"]*)\.js['"]/g))
    kept.add(join(dirname(file), `${path}.d.ts`));
}
for (const path of readdirSync('dist/types', { recursive: true })) {
  const file = join('dist/types', path);
  if (file.endsWith('.d.ts') && !kept.has(file)) rmSync(file);
}
