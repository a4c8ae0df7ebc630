import { setFlagsFromString } from 'node:v8';

/**
 * A cycle passes through many short methods, and V8 stops inlining them early. Twice its usual budget makes the timed
 * machines about a tenth faster; more costs as much in compilation as it gains. The setting affects the whole process,
 * so the library leaves it alone, and it is made only for the V8 of Node 20, on which it was measured.
 */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--max-inlined-bytecode-size-cumulative=1840');
}
