/** What a guest reads, writes and opens. */

import type { Host } from '../../plugins/contracts/host.js';
import { TextCollector } from './text-collector.js';

/** The host that a run sees: `given`, filled out so that nothing is missing. `stdin` replaces its input. */
export function completeHost(
  given: Partial<Host> = {},
  stdin: Uint8Array | undefined,
  kept: Record<1 | 2, TextCollector> | undefined,
): Host {
  let position = 0;
  return {
    read(length) {
      if (stdin === undefined) return given.read?.(length) ?? new Uint8Array(0);
      return stdin.subarray(position, (position = Math.min(position + length, stdin.length)));
    },
    write(stream, bytes) {
      kept?.[stream].add(bytes);
      given.write?.(stream, bytes);
    },
    warn: (message) => given.warn?.(message),
    files: given.files,
  };
}
