/** Builds one model from resolved selections. All injection happens here, before the first event runs. */
import type { Newable } from 'inversify';
import { TagbusError } from './errors.js';
import { nestingOf, type ResolvedSelection } from './parameters.js';
import type { Registry } from './registry.js';
import { Services } from './services.js';
import { Statistics } from './statistics.js';
import type { Kind, Token } from './token.js';

/** An error that already names the plugin that raised it. */
class CompositionError extends TagbusError {}

export class Composer {
  constructor(
    private readonly registry: Registry,
    readonly statistics = new Statistics(),
    private readonly services = new Services(),
  ) {}

  provide<T>(token: Token<T>, value: T): this {
    this.services.bind(token, () => value);
    return this;
  }

  /** Provides a service that is built once, and only if something needs it. */
  provideLazily<T>(token: Token<T>, build: () => T): this {
    let building = false;
    let built: { value: T } | undefined;
    this.services.bind(token, () => {
      if (building) throw new TagbusError(`${nameOf(token)} cannot be built, because it needs itself.`);
      building = true;
      try {
        return (built ??= { value: build() }).value;
      } finally {
        building = false;
      }
    });
    return this;
  }

  /** Provides a class whose constructor parameters are marked with `@inject(token)`. */
  provideClass<T>(token: Token<T>, implementation: Newable<T>): this {
    return this.provideLazily(token, () => this.services.construct(implementation));
  }

  /** Makes `selection` the model's one plugin of its kind. */
  providePlugin<T>(kind: Kind<T>, selection: ResolvedSelection, path: string): this {
    return this.provideLazily(kind.token, () => this.build(kind, selection, path));
  }

  /** A composer that sees these services, and whose own are seen only by the plugins that it builds. */
  child(): Composer {
    return new Composer(this.registry, this.statistics, new Services(this.services));
  }

  get<T>(token: Token<T>): T {
    if (!this.services.has(token)) throw new TagbusError(`it needs ${nameOf(token)}, which is not available here.`);
    return this.services.get<T>(token);
  }

  /** Builds a new instance of a plugin, after those nested in its parameters. Its statistics go under `path`. */
  build<T>(kind: Pick<Kind<T>, 'name'> & Partial<Kind<T>>, selection: ResolvedSelection, path: string): T {
    const { use, ...given } = selection;
    const plugin = this.registry.find(kind.name, use, path);
    const values: Record<string, unknown> = given;
    for (const [name, schema] of Object.entries(plugin.parameters ?? {})) {
      const nesting = nestingOf(schema);
      if (nesting === undefined || values[name] === undefined) continue;
      const build = (child: unknown, at: string): unknown =>
        this.build({ name: nesting.kind }, child as ResolvedSelection, at);
      values[name] = nesting.many
        ? (values[name] as unknown[]).map((child, index) => build(child, `${path}.${name}.${index}`))
        : build(values[name], `${path}.${name}`);
    }
    try {
      const services = Object.entries(plugin.needs ?? {}).map(([name, token]) => [name, this.get(token)]);
      return plugin.create(values, Object.fromEntries(services), {
        path,
        statistics: this.statistics.scope(path),
      }) as T;
    } catch (error) {
      if (!(error instanceof TagbusError) || error instanceof CompositionError) throw error;
      throw new CompositionError(`${path} (${use}): ${error.message}`, { cause: error });
    }
  }
}

function nameOf(token: symbol): string {
  return (token.description ?? 'a service').replace(/^tagbus\./, '');
}
