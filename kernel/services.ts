/**
 * One scope of services: an inversify container, whose parent's services it inherits. inversify builds each service at most
 * once, when it is first asked for, and keeps it until the scope is released.
 *
 * JavaScript keeps whatever is newly the target of a weak reference alive until the event loop turns, so a loop that builds
 * one model after another must make none. inversify makes them for dynamic values, classes and child containers. That is why
 * services are bound as factories, which are singletons too, and why released containers are used again.
 */
import 'reflect-metadata';
import { Container, type Factory } from 'inversify';
import { TagbusError } from './errors.js';

/** A container cannot change its parent, so each keeps its own spare children. */
interface Pooled {
  readonly container: Container;
  readonly spareChildren: Pooled[];
}

const spareRoots: Pooled[] = [];

export class Services {
  private pooled: Pooled | undefined;
  private readonly spares: Pooled[];
  private readonly children: Services[] = [];

  constructor(parent?: Services) {
    const above = parent?.open();
    this.spares = above?.spareChildren ?? spareRoots;
    this.pooled = this.spares.pop() ?? { container: new Container({ parent: above?.container }), spareChildren: [] };
    parent?.children.push(this);
  }

  bind(token: symbol, build: () => unknown): void {
    this.open()
      .container.bind<Factory<unknown, []>>(token)
      .toFactory(() => {
        const service = build();
        return () => service;
      });
  }

  has(token: symbol): boolean {
    return this.open().container.isBound(token);
  }

  get<T>(token: symbol): T {
    return this.open().container.get<() => T>(token)();
  }

  /** Ends this scope and those within it. The services themselves live on for as long as something refers to them. */
  release(): void {
    if (this.pooled === undefined) return;
    for (const child of this.children.splice(0)) child.release();
    this.pooled.container.unbindAll();
    this.spares.push(this.pooled);
    this.pooled = undefined;
  }

  private open(): Pooled {
    if (this.pooled !== undefined) return this.pooled;
    throw new TagbusError(
      'The model has been built already. Ask for services and plugins as it is built, and keep them.',
    );
  }
}
