/**
 * An inversify container that does not hold what it provides. inversify makes weak references to its bindings, and
 * JavaScript keeps whatever is newly referred to in that way alive until the event loop turns. If bindings held their
 * values, a loop that builds one model after another would keep them all.
 */
import 'reflect-metadata';
import { Container, type Newable } from 'inversify';

type Provider = () => unknown;

/** Holds the providers only while a request is being resolved. */
interface Loan {
  providers: readonly Provider[];
}

export class Services {
  private readonly container: Container;
  /** These two are shared with the parent. */
  private readonly providers: Provider[];
  private readonly loan: Loan;

  constructor(parent?: Services) {
    this.container = new Container({ parent: parent?.container, defaultScope: 'Transient' });
    this.providers = parent?.providers ?? [];
    this.loan = parent?.loan ?? { providers: [] };
  }

  /** `provider` is called for every request. */
  bind(token: symbol, provider: Provider): void {
    this.container.bind(token).toDynamicValue(borrowing(this.loan, this.providers.push(provider) - 1));
  }

  has(token: symbol): boolean {
    return this.container.isBound(token);
  }

  get<T>(wanted: symbol | Newable<T>): T {
    const before = this.loan.providers;
    this.loan.providers = this.providers;
    try {
      return this.container.get<T>(wanted);
    } finally {
      this.loan.providers = before;
    }
  }

  /** Makes an instance of a class whose constructor parameters and properties are marked with `@inject(token)`. */
  construct<T>(implementation: Newable<T>): T {
    // Bound here, it would take its arguments from whichever child asked for it first.
    const child = new Services(this);
    child.container.bind(implementation).toSelf();
    return child.get(implementation);
  }
}

/** It stands outside the class so that the function it returns can reach nothing but the loan. */
function borrowing(loan: Loan, index: number): Provider {
  return () => loan.providers[index]();
}
