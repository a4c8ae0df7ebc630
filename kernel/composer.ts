/** Builds one model from resolved selections. All injection happens here, before the first event runs. */
import 'reflect-metadata';
import { Container, type Newable } from 'inversify';
import { TagbusError } from './errors.js';
import { nestingOf, type ResolvedSelection } from './parameters.js';
import type { Registry } from './registry.js';
import { Statistics } from './statistics.js';
import type { Kind, Token } from './token.js';

/** An error that already names the plugin that raised it. */
class CompositionError extends TagbusError {}

export class Composer {
  constructor(
    private readonly registry: Registry,
    readonly statistics = new Statistics(),
    private readonly container = new Container({ defaultScope: 'Singleton' }),
  ) {}

  provide<T>(token: Token<T>, value: T): this {
    this.container.bind<T>(token).toConstantValue(value);
    return this;
  }

  /** Provides a service that is built once, and only if something needs it. */
  provideLazily<T>(token: Token<T>, build: () => T): this {
    let building = false;
    this.container.bind<T>(token).toDynamicValue(() => {
      if (building) throw new TagbusError(`${nameOf(token)} cannot be built, because it needs itself.`);
      building = true;
      try {
        return build();
      } finally {
        building = false;
      }
    });
    return this;
  }

  /** Provides a class whose constructor parameters are marked with `@inject(token)`. */
  provideClass<T>(token: Token<T>, implementation: Newable<T>): this {
    // Bound directly, it would take its arguments from whichever child asked for it first.
    return this.provideLazily(token, () => {
      const { container } = this.child();
      container.bind(implementation).toSelf();
      return container.get(implementation);
    });
  }

  /** Makes `selection` the model's one plugin of its kind. */
  providePlugin<T>(kind: Kind<T>, selection: ResolvedSelection, path: string): this {
    return this.provideLazily(kind.token, () => this.build(kind, selection, path));
  }

  /** A composer that sees these services, and whose own are seen only by the plugins that it builds. */
  child(): Composer {
    const container = new Container({ parent: this.container, defaultScope: 'Singleton' });
    return new Composer(this.registry, this.statistics, container);
  }

  get<T>(token: Token<T>): T {
    if (!this.container.isBound(token))
      throw new TagbusError(`it needs ${nameOf(token)}, which is not available here.`);
    return this.container.get<T>(token);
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
