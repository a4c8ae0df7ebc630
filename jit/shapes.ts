/** Objects that have the same layout in linear memory, and the fields of that layout. */

import type { ClassFacts, DeclaredType, Writes } from './syntax.js';

/** A field of a shape, or all the elements of an array's. */
export interface Slot<Type> {
  readonly owner: Shape<Type>;
  readonly name: string;
  /** All that it holds, and all that compiled code or its declaration can put there. */
  type: Type;
  mutable: boolean;
  /** Whether it is written only while the model is set up. That is guarded, since the source only promises it. */
  readonly isSteady: boolean;
  /** For a whole number that never changes: its least and greatest value. */
  range: readonly [number, number] | undefined;
  /** Whether compiled code loads or stores it. */
  used: boolean;
  offset: number;
}

/** An `opaque` object is of a class that the build has not seen, such as a `Map`. */
export type ShapeKind = 'object' | 'array' | 'typed' | 'function' | 'string' | 'opaque';

export class Shape<Type> {
  readonly members: object[] = [];
  readonly slots = new Map<string, Slot<Type>>();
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

  constructor(
    readonly id: number,
    readonly kind: ShapeKind,
    readonly name: string,
  ) {}
}

/** The name of the one slot of an array. */
export const ELEMENTS = '[]';
