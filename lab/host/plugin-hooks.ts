/** Node's module hooks for outside plugins. They run in a thread of their own, started by load-plugins.ts. */
import type { InitializeHook, ResolveHook } from 'node:module';
import type { MessagePort } from 'node:worker_threads';

export interface HookData {
  /** Told of every import, as an `Import`. */
  readonly port: MessagePort;
  /** The URL of Tagbus's own package.json. */
  readonly home: string;
}

export interface Import {
  readonly specifier: string;
  readonly parent: string | undefined;
  readonly url: string;
}

/** What a plugin may import without installing it. */
const LENT = /^(zod|inversify)(\/|$)/;

let data: HookData;

export const initialize: InitializeHook<HookData> = (given) => {
  data = given;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const parent = context.parentURL;
  const from = async (name: string, parentURL: string | undefined): Promise<Awaited<ReturnType<ResolveHook>>> =>
    next(name, { ...context, parentURL });
  // A plugin always gets the Tagbus that is running, even where it could find another or none.
  if (/^tagbus(\/|$)/.test(specifier)) return from(specifier, data.home);
  // Node 20 has no other way to resolve a package's name from a given folder.
  const request = specifier.startsWith('tagbus-plugin:') ? new URL(specifier).searchParams : undefined;
  const resolved = await from(request?.get('name') ?? specifier, request?.get('from') ?? parent).catch(
    (error: unknown) => (LENT.test(specifier) ? from(specifier, data.home) : Promise.reject(error)),
  );
  data.port.postMessage({ specifier, parent, url: resolved.url } satisfies Import);
  return resolved;
};
