import type * as z from 'zod';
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

/** Returns its argument; it exists so that the compiler infers the types that `create` receives. */
export function definePlugin<T, P extends Parameters, N extends Needs>(definition: Plugin<T, P, N>): Plugin<T, P, N> {
  return definition;
}
