import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Facts } from '../../jit/syntax.js';
import { packageFolder } from './disk.js';

let facts: Facts | undefined;

/** What the build recorded for the compiler. Undefined if this is the source, whose functions the build has not marked. */
export function jitFacts(): Facts | undefined {
  if (import.meta.url.endsWith('.ts')) return undefined;
  return (facts ??= JSON.parse(readFileSync(join(packageFolder(), 'dist', 'jit-facts.json'), 'utf8')) as Facts);
}
