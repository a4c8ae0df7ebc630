/** Loads the modules that the user names with `--plugin`. Nothing else in Tagbus loads code. */
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire, register } from 'node:module';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { isMapping, type Plugin, type Registry, TagbusError } from '../../kernel/index.js';
import { within } from '../input/files.js';
import { builtInPlugins } from '../machine/built-in-plugins.js';
import { addOutsidePlugin, looksLikePlugin } from '../machine/outside-plugins.js';
import { packageFolder } from './disk.js';
import { importModule } from './import-module.js';
import type { HookData, Import } from './plugin-hooks.js';

export interface LoadedPlugins {
  /**
   * The built-in plugins and the loaded ones.
   * @internal
   */
  readonly registry: Registry;
  /** What the modules export, for the `plugins` option. */
  readonly plugins: readonly Plugin[];
  /** A hash of the modules and all that they import on loading, wherever they are kept. Empty if there are none. */
  readonly digest: string;
}

/**
 * What another thread must load to have the same plugins, and the digest that it must then find.
 * @internal
 */
export interface PluginModules {
  readonly specifiers: readonly string[];
  readonly folder: string;
  readonly digest: string;
}

/** @internal */
export const NO_MODULES: PluginModules = { specifiers: [], folder: '.', digest: '' };

const loads: { readonly plugins: readonly Plugin[]; readonly modules: PluginModules }[] = [];
let hooksPort: MessagePort | undefined;
const imports: Import[] = [];
/** By path. Node loads a file once, so a later edit must not change its hash. */
const hashes = new Map<string, string>();
/** For each loaded file, the specifier that brought it in. */
const owners = new Map<string, string>();

/** Each specifier is a file, a package's folder or a package's name, as seen from `folder`. Any thread may call it. */
export async function loadPlugins(specifiers: readonly string[], folder = process.cwd()): Promise<LoadedPlugins> {
  const registry = builtInPlugins();
  const plugins = new Set<Plugin>();
  const files = new Set<string>();
  for (const specifier of specifiers) {
    const request = requestFor(specifier, resolve(folder));
    const module = await importPlugin(request, specifier, folder);
    within(`--plugin ${specifier}`, () => {
      const found = pluginsIn(module);
      if (found.length === 0)
        throw new TagbusError('it exports no plugin. Export what definePlugin returns, or a list of those.');
      for (const plugin of found) {
        if (!plugins.has(plugin)) addOutsidePlugin(registry, plugin);
        plugins.add(plugin);
      }
    });
    for (const file of filesBehind(request)) {
      files.add(file);
      owners.set(file, specifier);
      if (!hashes.has(file)) hashes.set(file, sha256(readFileSync(file)));
    }
  }
  const digests = [...files].map((file) => hashes.get(file)).sort();
  const digest = files.size === 0 ? '' : sha256(digests.join());
  if (modulesOf([...plugins]) === undefined)
    loads.push({ plugins: [...plugins], modules: { specifiers: [...specifiers], folder: resolve(folder), digest } });
  return { registry, plugins: [...plugins], digest };
}

/**
 * Undefined unless the plugins are just those that one call of `loadPlugins` gave.
 * @internal
 */
export function modulesOf(plugins: readonly Plugin[]): PluginModules | undefined {
  if (plugins.length === 0) return NO_MODULES;
  const isSame = (others: readonly Plugin[]): boolean =>
    others.length === plugins.length && others.every((plugin) => plugins.includes(plugin));
  return loads.find((load) => isSame(load.plugins))?.modules;
}

/**
 * A failure that passed through a loaded plugin's code becomes a `TagbusError` that names the place.
 * @internal
 */
export function blamePlugin(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof TagbusError) return error;
  for (const frame of error.stack?.split('\n').filter((line) => /^ +at /.test(line)) ?? []) {
    for (const [file, specifier] of owners) {
      if (!frame.includes(`${file}:`) && !frame.includes(`${pathToFileURL(file).href}:`)) continue;
      const place = `${relative('', file)}${/:\d+(?=:\d+\)?$)/.exec(frame)?.[0] ?? ''}`;
      return new TagbusError(`The plugin ${specifier} threw at ${place}: ${String(error)}`, { cause: error });
    }
  }
  return error;
}

function requestFor(specifier: string, folder: string): string {
  const path = resolve(folder, specifier);
  const status = statSync(path, { throwIfNoEntry: false });
  const isPath = /^\.\.?([\\/]|$)/.test(specifier) || isAbsolute(specifier) || status?.isFile();
  if (isPath && status === undefined) throw new TagbusError(`--plugin ${specifier}: there is no such file.`);
  if (!isPath && specifier.includes(':'))
    throw new TagbusError(`--plugin ${specifier}: give a file or the name of an installed package, not a URL.`);
  const request = (name: string, from: string): string =>
    `tagbus-plugin:?${new URLSearchParams({ name, from: pathToFileURL(join(from, 'package.json')).href })}`;
  if (!isPath) return request(specifier, folder);
  if (!status?.isDirectory()) return request(pathToFileURL(path).href, folder);
  const manifest = join(path, 'package.json');
  if (statSync(manifest, { throwIfNoEntry: false }) === undefined)
    throw new TagbusError(`--plugin ${specifier}: this folder has no package.json. Name a file in it.`);
  const { name, exports, main = 'index.js' } = JSON.parse(readFileSync(manifest, 'utf8')) as Record<string, string>;
  // A package with "exports" can import itself by name.
  return request(exports === undefined ? pathToFileURL(join(path, main)).href : name, path);
}

async function importPlugin(request: string, specifier: string, folder: string): Promise<Record<string, unknown>> {
  hooksPort ??= startHooks();
  let module: Record<string, unknown> = {};
  const failures: unknown[] = [];
  try {
    module = (await importModule(request)) as Record<string, unknown>;
  } catch (error) {
    failures.push(error);
  }
  for (let next; (next = receiveMessageOnPort(hooksPort));) imports.push(next.message as Import);
  if (failures.length === 0) return module;
  const [cause] = failures;
  const { code } = Object(cause) as NodeJS.ErrnoException;
  const reason =
    code === 'ERR_MODULE_NOT_FOUND' && filesBehind(request).size === 0
      ? `there is no such file or installed package in ${folder}.`
      : code === 'ERR_UNKNOWN_FILE_EXTENSION'
        ? 'Node cannot load this kind of file. Give JavaScript; compile TypeScript with tsc first.'
        : `it failed to load: ${cause instanceof TagbusError ? cause.message : String(cause)}`;
  throw new TagbusError(`--plugin ${specifier}: ${reason}`, { cause });
}

function startHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  const home = pathToFileURL(join(packageFolder(), 'package.json')).href;
  register<HookData>('./dist/lab/host/plugin-hooks.js', home, { data: { port: port2, home }, transferList: [port2] });
  return port1;
}

/** Any export may be a plugin or a list of them. A CommonJS module's exports arrive as a mapping under `default`. */
function pluginsIn(module: Record<string, unknown>): Plugin[] {
  const inDefault = isMapping(module.default) ? Object.values(module.default) : [];
  return [...Object.values(module), ...inDefault].flat().filter(looksLikePlugin);
}

/** The files that a request loaded, directly or not, apart from Tagbus's own. */
function filesBehind(request: string): Set<string> {
  const urls = new Set(imports.filter(({ specifier }) => specifier === request).map(({ url }) => url));
  for (const from of urls) for (const { parent, url } of imports) if (parent === from) urls.add(url);
  const files = new Set([...urls].filter((url) => url.startsWith('file:')).map((url) => fileURLToPath(url)));
  // The hooks do not see `require`.
  const { cache } = createRequire(import.meta.url);
  const own = join(packageFolder(), 'dist');
  for (const file of files)
    for (const { filename } of cache[file]?.children ?? []) if (!filename.startsWith(own)) files.add(filename);
  return files;
}

function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}
