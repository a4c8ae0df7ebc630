/** Lets a plugin be a class whose constructor parameters and properties are marked with inversify's `@inject`. */
import 'reflect-metadata';
import type { Newable } from 'inversify';
import { TagbusError } from './errors.js';
import type { Needs, Plugin, PluginContext } from './plugin.js';
import { Services } from './services.js';
import { token } from './token.js';

/** Injects the values of the plugin's own parameters. */
export const PARAMETERS = token<Readonly<Record<string, unknown>>>('parameters');

/** Injects the plugin's path and statistics. */
export const CONTEXT = token<PluginContext>('context');

/** Every copy of inversify keeps its marks under this key, so the class may have been decorated by another one. */
const MARKS = '@inversifyjs/core/classMetadataReflectKey';

interface Marks {
  readonly constructorArguments: readonly ({ readonly value?: unknown } | undefined)[];
  readonly properties: ReadonlyMap<string | symbol, { readonly value?: unknown }>;
}

/** Turns the marks into declared needs, because a machine keeps only the sections that its plugins ask for. */
export function factoryOf<T>(implementation: new (...services: never[]) => T): Pick<Plugin<T>, 'needs' | 'create'> {
  const marks = Reflect.getOwnMetadata(MARKS, implementation) as Marks | undefined;
  const count = Math.max(implementation.length, marks?.constructorArguments.length ?? 0);
  const injections = [
    ...Array.from({ length: count }, (_, at) => [`parameter ${at + 1}`, marks?.constructorArguments[at]] as const),
    ...(marks?.properties ?? []),
  ];
  const needs: Needs = {};
  for (const [place, mark] of injections) {
    if (typeof mark?.value !== 'symbol')
      throw new TagbusError(`The class ${implementation.name} needs @inject(token) on its ${String(place)}.`);
    if (mark.value !== PARAMETERS && mark.value !== CONTEXT) needs[String(mark.value)] = mark.value;
  }
  return {
    needs,
    create(parameters, services, context) {
      const injected = new Services();
      injected.bind(PARAMETERS, () => parameters);
      injected.bind(CONTEXT, () => context);
      for (const [name, need] of Object.entries(needs)) injected.bind(need, () => services[name]);
      return injected.construct(implementation as Newable<T>);
    },
  };
}
