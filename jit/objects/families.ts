/**
 * Objects that go together one for one, such as a ring of records and what each plugin keeps about them. Their members are
 * laid out in turn, so that the way from one to its partner, or from an index to a member, is arithmetic and needs no load.
 */

import { ELEMENTS } from './shapes.js';
import type { Field, ObjectShape } from './types.js';

const FEWEST_MEMBERS = 4;

/** For each shape, its members in order. All are of one length. */
export type Family = Map<ObjectShape, readonly object[]>;

export function findFamilies(shapes: Iterable<ObjectShape>, shapeOf: (value: object) => ObjectShape): Family[] {
  const families = new Map<number, Family>();
  const add = (values: readonly unknown[]): void => {
    const [first] = values;
    if (values.length < FEWEST_MEMBERS || typeof first !== 'object' || first === null) return;
    const shape = shapeOf(first);
    const { kind, isOpen, members } = shape;
    if (kind !== 'object' || isOpen || members.length !== values.length) return;
    const family: Family = families.get(values.length) ?? new Map();
    const given = new Set(values);
    if (family.has(shape) || !members.every((member) => given.has(member))) return;
    families.set(values.length, family.set(shape, values as object[]));
    for (const field of shape.slots.values())
      if (isFixedReference(field)) add(values.map((member) => Reflect.get(member as object, field.name)));
  };
  for (const shape of shapes) {
    const elements = shape.slots.get(ELEMENTS);
    if (elements !== undefined && isFixedReference(elements))
      for (const array of shape.members) add(array as unknown[]);
  }
  return [...families.values()];
}

export function isFixedReference({ used, mutable, type, owner }: Field): boolean {
  return used && !mutable && !owner.isOpen && type.kind === 'reference' && !type.optional;
}
