/** The compiler of jit/, with what it needs from Node. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CompiledModel } from '../../jit/compiled-model.js';
import { Sources } from '../../jit/facts/sources.js';
import type { Facts } from '../../jit/facts/syntax.js';
import type { Compiler } from '../run/acceleration.js';
import { packageFolder } from './disk.js';
import { withoutOptimising } from './engine-tuning.js';
import { OutsideCode } from './outside-code.js';

let facts: Facts | undefined;

const compile: Compiler = (roots, entryPoints, hasOutsideCode) => {
  facts ??= JSON.parse(readFileSync(join(packageFolder(), 'dist', 'jit-facts.json'), 'utf8')) as Facts;
  const sources = new Sources(facts, hasOutsideCode ? new OutsideCode() : undefined);
  try {
    return CompiledModel.compile({ sources, around: withoutOptimising }, roots, entryPoints);
  } finally {
    sources.close();
  }
};

/** Undefined if this is the source, whose functions the build has not marked. */
export const compiler = import.meta.url.endsWith('.ts') ? undefined : compile;
