/** The compiler, with what it needs from Node. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Facts } from '../../jit/facts/syntax.js';
import { compilerOn } from '../run/compiler.js';
import { packageFolder } from './disk.js';
import { withoutOptimising } from './engine-tuning.js';
import { OutsideCode } from './outside-code.js';

let facts: Facts | undefined;

/** Undefined if this is the source, whose functions the build has not marked. */
export const compiler = import.meta.url.endsWith('.ts')
  ? undefined
  : compilerOn({
      facts: () =>
        (facts ??= JSON.parse(readFileSync(join(packageFolder(), 'dist', 'jit-facts.json'), 'utf8')) as Facts),
      openOutsideCode: () => new OutsideCode(),
      around: withoutOptimising,
    });
