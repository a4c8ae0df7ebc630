/** A top-level key of a model's description. Kinds declare them, so no list names them all. */
import type * as z from 'zod';
import type { ResolvedSelection } from './selection.js';
import type { Token } from './token.js';

/** What a section may ask of the registry. */
export interface PluginLookup {
  /** Validates a choice of plugin and fills in its defaults. `fallback` stands in for a missing `use`. */
  resolve(kind: string, selection: unknown, path: string, fallback?: string): ResolvedSelection;
  find(kind: string, name: string, path?: string): { readonly parameters?: Readonly<Record<string, z.ZodType>> };
}

/** What a section may ask of a composer. */
export interface Scope {
  provide<T>(token: Token<T>, value: T): Scope;
  provideLazily<T>(token: Token<T>, build: () => T): Scope;
  get<T>(token: Token<T>): T;
  child(): Scope;
  build<T>(kind: { readonly name: string; readonly token?: Token<T> }, selection: ResolvedSelection, path: string): T;
}

/** A model is a system, with a child scope for each copy of what it repeats, such as a core. */
export interface SectionContext {
  readonly system: Scope;
  readonly own: Scope;
  readonly plugins: PluginLookup;
  /** The whole resolved description. */
  readonly config: Readonly<Record<string, unknown>>;
}

export interface Section {
  readonly name: string;
  readonly summary: string;
  /** One plugin, several plugins by name, or entries by name that are no plugins. */
  readonly holds: 'plugin' | 'plugins' | 'entries';
  /** The name of the kind that declared it. */
  readonly kind: string;
  /** The services that it feeds. Unless it has `compose`, its plugin is bound to the first: by default the kind's token. */
  readonly provides: readonly Token<unknown>[];
  /**
   * `optional`, the default: it is built whenever it is given. `required`: every model has it. `onDemand`: it is part of
   * a model only if a required section needs it, directly or not.
   */
  readonly presence: 'optional' | 'required' | 'onDemand';
  /** Sections are printed in rising order of this. It is 100 by default. */
  readonly rank: number;
  /** Whether there is one for the whole system. */
  readonly shared?: boolean;
  /** The plugin that a mapping without `use` means. */
  readonly fallback?: string;
  /** What stands in when something needs the section and it is not given. */
  readonly absent?: unknown;
  /** The keys of each entry, besides those of its plugin. */
  readonly entryKeys?: Readonly<Record<string, z.ZodType>>;
  /** Names that an editor may offer for a new entry. */
  readonly entryNames?: readonly string[];

  /** Lays one description's value over what it inherits. By default that is `merge`. */
  overlay?(inherited: unknown, given: unknown, merge: (inherited: unknown, given: unknown) => unknown): unknown;
  /** Validates its value and fills in defaults; undefined leaves it out. Only `holds: 'plugin'` has a default for this. */
  resolve?(given: unknown, plugins: PluginLookup): unknown;
  /** Binds its services, and is called even where it is left out. Only `holds: 'plugin'` has a default for this. */
  compose?(resolved: unknown, context: SectionContext): void;
}
