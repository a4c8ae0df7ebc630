import type { Newable } from 'inversify';
import type * as z from 'zod';
import { TagbusError } from './errors.js';
import { Injector } from './injected-class.js';
import type { Kind } from './kind.js';
import type { Parameters } from './parameters.js';
import type { Statistics } from './statistics.js';
import { type Token, token } from './token.js';

/** The values of declared parameters, as `create` receives them. */
export type ValuesOf<P extends Parameters> = { readonly [Name in keyof P]: z.output<P[Name]> };

export type Needs = Record<string, Token<unknown>>;

/** The services behind declared needs, as `create` receives them. */
export type ServicesOf<N extends Needs> = { readonly [Name in keyof N]: N[Name] extends Token<infer T> ? T : never };

/** What every plugin is told about its own place in the model. */
export interface PluginContext {
  /** The path of the plugin in the configuration, such as `l1d` or `predictor.children.0`. */
  readonly path: string;
  /** Statistics under that path. */
  readonly statistics: Statistics;
}

/** Injects the values of the plugin's own parameters. */
export const PARAMETERS = token<Readonly<Record<string, unknown>>>('parameters');

/** Injects the plugin's path and statistics. */
export const CONTEXT = token<PluginContext>('context');

/** Everything about a plugin, declared once. */
export interface Plugin<T = unknown, P extends Parameters = Parameters, N extends Needs = Needs> {
  readonly kind: Kind<T>;
  /** What `use` selects it by. */
  readonly name: string;
  /** One line for lists and help. */
  readonly summary: string;
  readonly parameters?: P;
  /** The services to inject. */
  readonly needs?: N;
  /** For an outside plugin: that it keeps to the compiler's subset, so that `--jit auto` may compile it. */
  readonly compiles?: boolean;
  /** Builds an instance. To refuse an impossible mix of parameters, throw a `TagbusError` that gives the remedy. */
  create(parameters: ValuesOf<P>, services: ServicesOf<N>, context: PluginContext): NoInfer<T>;
}

/** A plugin whose instance is a class. It gets its parameters with `@inject(PARAMETERS)`, and services likewise. */
export interface ClassPlugin<T, P extends Parameters> extends Omit<Plugin<T, P>, 'needs' | 'create'> {
  readonly class: new (...services: never[]) => NoInfer<T>;
}

/** Declares a plugin. Given `create`, it only lets the compiler infer the types that `create` receives. */
export function definePlugin<T, P extends Parameters, N extends Needs>(
  definition: Plugin<T, P, N> | ClassPlugin<T, P>,
): Plugin<T, P, N> {
  if (!('class' in definition)) return definition;
  const { class: implementation, ...declaration } = definition;
  return { ...declaration, ...factoryOf(implementation as Newable<T>) } as Plugin<T, P, N>;
}

/** Turns a class's marks into declared needs, because a model keeps only the sections that its plugins ask for. */
function factoryOf<T>(implementation: Newable<T>): Pick<Plugin<T>, 'needs' | 'create'> {
  const injector = Injector.of(implementation);
  const needs: Needs = {};
  for (const { place, token: need } of injector.injections) {
    if (need === undefined)
      throw new TagbusError(`The class ${implementation.name} needs @inject(token) on its ${place}.`);
    if (need !== PARAMETERS && need !== CONTEXT) needs[String(need)] = need;
  }
  return {
    needs,
    create: (parameters, services, context) =>
      injector.construct((need) =>
        need === PARAMETERS ? parameters : need === CONTEXT ? context : services[String(need)],
      ),
  };
}
