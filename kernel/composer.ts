/** Builds one model from resolved selections. All injection happens here, before the first event runs. */
import type { Newable } from 'inversify';
import { TagbusError } from './errors.js';
import { Injector, type Supplier } from './injected-class.js';
import type { Kind } from './kind.js';
import { nestingOf } from './parameters.js';
import type { Registry } from './registry.js';
import type { ResolvedSelection } from './selection.js';
import { Services } from './services.js';
import { Statistics } from './statistics.js';
import { nameOfToken, type Token } from './token.js';

/** An error that already names the plugin that raised it. */
class CompositionError extends TagbusError {}

export class Composer {
  private parent: Composer | undefined = undefined;
  private soleChild: Composer | undefined = undefined;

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
    // What `build` will ask for is not declared, so inversify cannot see a circle coming.
    let building = false;
    this.services.bind(token, () => {
      if (building) throw new TagbusError(`${nameOfToken(token)} cannot be built, because it needs itself.`);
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
    const supply: Supplier = (need, optional) =>
      optional && this.ownerOf(need) === undefined ? undefined : this.get(need);
    return this.provideLazily(token, () => Injector.of(implementation).construct(supply));
  }

  /** Makes `selection` the model's one plugin of its kind. */
  providePlugin<T>(kind: Kind<T>, selection: ResolvedSelection, path: string): this {
    return this.provideLazily(kind.token, () => this.build(kind, selection, path));
  }

  /** A composer that sees these services, and whose own are seen only by the plugins that it builds. */
  child(): Composer {
    const child = new Composer(this.registry, this.statistics, new Services(this.services));
    child.parent = this;
    return child;
  }

  /**
   * A child whose services are not ambiguous, since it has no peers. So this composer's plugins may ask for them too.
   * @internal
   */
  onlyChild(): Composer {
    return (this.soleChild = this.child());
  }

  get<T>(token: Token<T>): T {
    const owner = this.ownerOf(token);
    if (owner !== undefined) return owner.services.get<T>(token);
    throw new TagbusError(`it needs ${nameOfToken(token)}, which is not available here.${this.remedyFor(token)}`);
  }

  /** Builds a new instance of a plugin, after those nested in its parameters. Its statistics go under `path`. */
  build<T>(kind: Pick<Kind<T>, 'name'> & Partial<Kind<T>>, selection: ResolvedSelection, path: string): T {
    const { use, ...given } = this.registry.withPolicies(kind.name, selection, path);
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

  /**
   * Call it once the model is built, after which nothing more can be asked of this composer or its children. Without it, a
   * model that has child composers cannot be freed until the event loop turns.
   */
  release(): void {
    this.services.release();
  }

  private ownerOf(token: symbol): Composer | undefined {
    if (this.services.has(token)) return this;
    return this.soleChild?.services.has(token) ? this.soleChild : this.parent?.ownerOf(token);
  }

  private remedyFor(token: symbol): string {
    const section = this.registry
      .sections()
      .find((each) => each.presence === 'optional' && each.provides.includes(token));
    if (section === undefined) return '';
    return ` Set the section "${section.name}" to one of: ${this.registry.namesOf(section.kind).join(', ')}.`;
  }
}
