/**
 * Loads the bundle that holds all of Tagbus, so that a plugin and its host have one kernel between them. It is a script
 * rather than a module because Node 20 can keep V8's compiled code only for scripts, which saves a third of a short run.
 */
import { createRequire } from 'node:module';
import { importModule } from './import-module.js';

const require = createRequire(import.meta.url);
// An import of these would load all their parts.
const { readFileSync, writeFileSync } = require('node:fs') as typeof import('node:fs');
const { Script } = require('node:vm') as typeof import('node:vm');
const { crc32 } = require('node:zlib') as typeof import('node:zlib');

const BUNDLE = require.resolve('./bundle.js');
const CODE_CACHE = `${BUNDLE}.cache`;
/** The cache begins with a checksum of the rest. V8 checks that it suits this Node and this script, but not that it is whole. */
const CHECKSUM_BYTES = 4;
/** These take long to load, so that is put off until they are used. */
const SELDOM_USED = ['node:crypto', 'node:child_process', 'node:os'];

function readCache(): Buffer | undefined {
  try {
    const file = readFileSync(CODE_CACHE);
    const code = file.subarray(CHECKSUM_BYTES);
    return file.readUInt32LE() === crc32(code) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** The bundle's `require`. */
function lend(name: string): unknown {
  if (name.endsWith('/import-module.js')) return { importModule };
  return SELDOM_USED.includes(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}

const script = new Script(readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE, cachedData: readCache() });
const bundle = { exports: {} as Record<string, () => object> };
script.runInThisContext()(bundle, lend, import.meta.url);

/** What an entry point exports, by the path of its source. It is evaluated when it is first asked for. */
export function load(entry: string): object {
  return bundle.exports[entry]();
}

/** For the build: keeps the code of every function that has run so far. */
export function saveCodeCache(): void {
  const file = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), script.createCachedData()]);
  file.writeUInt32LE(crc32(file.subarray(CHECKSUM_BYTES)));
  writeFileSync(CODE_CACHE, file);
}
