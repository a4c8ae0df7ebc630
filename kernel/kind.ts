import type { Section } from './section.js';
import { type Token, token } from './token.js';

/** A family of interchangeable plugins whose instances implement the contract `T`. */
export interface Kind<T> {
  readonly name: string;
  readonly summary: string;
  /** Where a model has one plugin of this kind, the token that it is bound to. */
  readonly token: Token<T>;
  /** The keys that it adds to descriptions, once a plugin of this kind is loaded. */
  readonly sections?: readonly Section[];
}

export interface KindOptions {
  /**
   * By default there is one, named as the kind, whose plugin others get by the kind's token. Each entry here changes
   * those defaults. A kind whose plugins are only ever parameters of others has none.
   */
  readonly sections?: readonly Partial<Omit<Section, 'kind'>>[];
}

const DEFAULT_RANK = 100;

export function defineKind<T>(name: string, summary: string, { sections = [{}] }: KindOptions = {}): Kind<T> {
  const own = token<T>(name);
  const usual = { name, summary, holds: 'plugin', provides: [own], presence: 'optional', rank: DEFAULT_RANK } as const;
  return { name, summary, token: own, sections: sections.map((section) => ({ ...usual, ...section, kind: name })) };
}
