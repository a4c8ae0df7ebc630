declare const provides: unique symbol;

/** An injection token: the name under which a container holds a `T`. It works with inversify's `@inject`. */
export type Token<T> = symbol & { readonly [provides]?: T };

/** Tokens of one name are the same token, even across two copies of this package. */
export function token<T>(name: string): Token<T> {
  return Symbol.for(`tagbus.${name}`);
}

/** A token as it appears in a message. */
export function nameOfToken(of: symbol): string {
  return (of.description ?? 'a service').replace(/^tagbus\./, '');
}
