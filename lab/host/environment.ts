import { inflateSync } from 'node:zlib';
import type { Environment } from '../run/simulation.js';
import { compiler } from './compiler.js';

/**
 * What Node gives every run.
 * @internal
 */
export const FROM_NODE = {
  compiler,
  inflate: (bytes, sizeBytes) => inflateSync(bytes, { maxOutputLength: Math.max(sizeBytes, 1) }),
} satisfies Partial<Environment>;
