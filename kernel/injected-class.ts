/** Makes instances of a class whose constructor parameters and properties are marked with inversify's `@inject`. */
import 'reflect-metadata';
import { getClassMetadata } from '@inversifyjs/core';
import { Container, type Newable } from 'inversify';
import { TagbusError } from './errors.js';

/** Gives the service behind a token. `optional` says that the class can do without. */
export type Supplier = (token: symbol, optional: boolean) => unknown;

export interface Injection {
  /** Such as "parameter 2". */
  readonly place: string;
  /** Undefined where the mark is missing, or names no token. */
  readonly token: symbol | undefined;
  readonly optional: boolean;
}

const injectors = new WeakMap<object, Injector<unknown>>();

/** Each class has one container for good, so that inversify plans its injection only once. */
export class Injector<T> {
  readonly injections: readonly Injection[];
  private readonly container = new Container();
  private supply: Supplier | undefined = undefined;

  static of<T>(implementation: Newable<T>): Injector<T> {
    if (!injectors.has(implementation)) injectors.set(implementation, new Injector(implementation));
    return injectors.get(implementation) as Injector<T>;
  }

  private constructor(private readonly implementation: Newable<T>) {
    this.injections = injectionsOf(implementation);
    this.container.bind(implementation).toSelf();
    for (const { token, optional } of this.injections) {
      if (token !== undefined && !this.container.isBound(token))
        this.container.bind(token).toDynamicValue(() => this.supply?.(token, optional));
    }
  }

  construct(supply: Supplier): T {
    const outer = this.supply;
    this.supply = supply;
    try {
      return this.container.get(this.implementation);
    } finally {
      this.supply = outer;
    }
  }
}

function injectionsOf(implementation: Newable<unknown>): Injection[] {
  const { constructorArguments, properties } = marksOf(implementation);
  const count = Math.max(implementation.length, constructorArguments.length);
  const parameters = Array.from(
    { length: count },
    (_, at) => [`parameter ${at + 1}`, constructorArguments.at(at)] as const,
  );
  return [...parameters, ...properties].map(([place, mark]) => {
    const { value, optional = false } = (mark ?? {}) as { value?: unknown; optional?: boolean };
    return { place: String(place), token: typeof value === 'symbol' ? value : undefined, optional };
  });
}

function marksOf(implementation: Newable<unknown>): ReturnType<typeof getClassMetadata> {
  try {
    return getClassMetadata(implementation);
  } catch (error) {
    throw new TagbusError(`The class ${implementation.name} needs @inject(token) on each of its parameters.`, {
      cause: error,
    });
  }
}
