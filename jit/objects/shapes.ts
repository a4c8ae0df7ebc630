/** Objects that have the same layout in linear memory, and the fields of that layout. */

import type { ClassFacts, DeclaredType, Writes } from '../facts/syntax.js';

/** Compiled code, which is stale once something that it relied on has changed. */
export interface Dependent {
  isStale: boolean;
}

/** A field of a shape, or all the elements of an array's. */
export interface Slot<Type> {
  readonly owner: Shape<Type>;
  readonly name: string;
  /** All that it holds, and all that compiled code or its declaration can put there. */
  type: Type;
  mutable: boolean;
  /** Whether, if it is not mutable, that is only a promise or a finding of the build's, and so is guarded. */
  readonly isSteady: boolean;
  /** Whether it is declared as never undefined. */
  readonly isRequired: boolean;
  /** Whether it is declared as a 32-bit integer: an enumeration, or a type tagged `@word`. */
  readonly isWord: boolean;
  /** For a whole number that never changes: its least and greatest value. */
  range: readonly [number, number] | undefined;
  /** Whether compiled code loads or stores it. */
  used: boolean;
  isStoredTo: boolean;
  /** What has been compiled on the strength of its present type. */
  readonly dependents: Set<Dependent>;
  offset: number;
}

/** An `opaque` object is of a class that the build has not seen, such as a `Map`. */
export type ShapeKind = 'object' | 'array' | 'typed' | 'function' | 'string' | 'opaque';

export class Shape<Type> {
  readonly members: object[] = [];
  readonly slots = new Map<string, Slot<Type>>();
  /** By the name of a field: what has a value of it compiled in. */
  readonly folders = new Map<string, Set<Dependent>>();
  /** For an object: its class and those that it extends. A literal has none. */
  ancestry: readonly ClassFacts[] = [];
  prototype: object = Object.prototype;
  /** For an array or a literal: what the field that holds it is declared as. */
  declared: DeclaredType | undefined = undefined;
  /** For an array: what the source does to it, and at what depth it lies in the field that holds it. */
  writes: Writes[] = [];
  depth = 0;
  /** Whether members may be made as the model runs. If not, what is true of the present ones may be compiled in. */
  isOpen = false;
  /** Whether it belongs to a module, and so to every model. Such objects are only read. */
  isShared = false;
  /** Whether compiled code relies on its having one member. */
  assumedSingle = false;
  /** For a typed array: whether compiled code reaches a member without knowing which it is. */
  isReachedByReference = false;
  /** How many of its objects are in linear memory. */
  moved = 0;

  constructor(
    readonly id: number,
    readonly kind: ShapeKind,
    readonly name: string,
  ) {}
}

/** The name of the one slot of an array. */
export const ELEMENTS = '[]';

/** In linear memory every object begins with the number of its shape, and an array goes on with its length. */
export const LENGTH_OFFSET = 4;
/** Where an array's elements begin. A typed array has the address of its data there. */
export const DATA_OFFSET = 8;
