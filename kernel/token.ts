declare const provides: unique symbol;

/** An injection token: the name under which a container holds a `T`. It works with inversify's `@inject`. */
export type Token<T> = symbol & { readonly [provides]?: T };

/** Tokens of one name are the same token, even across two copies of this package. */
export function token<T>(name: string): Token<T> {
  return Symbol.for(`tagbus.${name}`);
}

/** A family of interchangeable plugins whose instances implement the contract `T`. */
export interface Kind<T> {
  readonly name: string;
  readonly summary: string;
  /** Where a model has one plugin of this kind, the token that it is bound to. */
  readonly token: Token<T>;
}

export function defineKind<T>(name: string, summary: string): Kind<T> {
  return { name, summary, token: token<T>(name) };
}
