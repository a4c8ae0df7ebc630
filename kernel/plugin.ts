import type * as z from 'zod';
import { factoryOf } from './injected-class.js';
import type { Parameters } from './parameters.js';
import type { Statistics } from './statistics.js';
import type { Kind, Token } from './token.js';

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
  return { ...declaration, ...factoryOf(implementation) } as Plugin<T, P, N>;
}
