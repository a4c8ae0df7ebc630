/**
 * What the compiler knows of the live objects. One walk from the roots gives each a shape. The types of a shape's fields
 * then come from the values in them, from their declarations, and from what compiled code is seen to store.
 */

import { refuse } from '../refusal.js';
import { markedClasses, markOf, type AnyFunction } from '../facts/marks.js';
import { ELEMENTS, Shape, type Dependent, type ShapeKind } from './shapes.js';
import { Sources } from '../facts/sources.js';
import type { DeclaredType, FieldFacts, Writes } from '../facts/syntax.js';
import {
  BOOLEAN,
  INT,
  isSameType,
  join,
  LONG,
  NEVER_TYPE,
  referenceTo,
  UNDEFINED,
  widened,
  withRoom,
  type Field,
  type ObjectShape,
  type Type,
} from './types.js';

/** Where an object was found. Arrays, literals and instances of generic classes take their shapes from it. */
interface Site {
  readonly key: string;
  readonly name: string;
  readonly isOpen: boolean;
  readonly declared?: DeclaredType;
  readonly writes: Writes[];
  readonly depth: number;
}

/** Passes a typed array that something holds through `move`, and has it hold the result. */
export type Holder = (move: (view: unknown) => unknown) => void;

const NO_FIELD: Pick<FieldFacts, 'isReadonly' | 'isSteady'> & Partial<FieldFacts> = {};

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export class ObjectGraph {
  /** Set when something that has been compiled relied on a type or a constant that has since been widened. */
  changed = false;
  /** Counts the changes whose dependents are not known, so that everything must be compiled again. */
  epoch = 0;
  /** Set once the objects have been laid out. Code that is made later must do with the types and fields that there are. */
  isFrozen = false;
  readonly shapes = new Map<unknown, ObjectShape>();
  /** By buffer: all that hold a view of it. */
  readonly holders = new Map<ArrayBufferLike, Holder[]>();
  /** Those that have a holder which cannot be given another view. */
  readonly pinnedBuffers = new Set<ArrayBufferLike>();
  /** The steady fields and the arrays whose contents have been compiled in. */
  readonly foldedFields = new Map<object, Set<string>>();
  readonly foldedArrays = new Set<object>();

  private readonly shapeByObject = new WeakMap<object, ObjectShape>();
  /** By the view that stands for a typed array once it has moved. */
  private readonly originals = new WeakMap<object, object>();
  private readonly sites = new Map<string, Site>();
  private readonly strings = this.shapeAt('string', 'string', 'string', true);
  private readonly opaque = this.shapeAt('opaque', 'opaque', 'an object that the build has not seen', true);
  private readonly unwalked: object[] = [];
  private inModules = false;

  constructor(
    private readonly sources: Sources,
    roots: readonly object[],
  ) {
    roots.forEach((root, index) => this.discover(root, plainSite(`root ${index}`)));
    this.walk();
    this.inModules = true;
  }

  /** An object that the walk from the roots did not reach belongs to a module. */
  constant(given: unknown): Type {
    if (typeof given === 'string') return { kind: 'constant', value: given, shape: this.strings };
    if (!isObject(given)) return given === undefined ? UNDEFINED : { kind: 'constant', value: given };
    const value = this.originalOf(given);
    let shape = this.shapeByObject.get(value);
    if (shape === undefined) {
      const made = this.isFrozen ? this.shapes.get(Object.getPrototypeOf(value)) : undefined;
      shape = made?.isOpen ? made : this.discover(value, plainSite(`module ${this.shapes.size}`));
      this.walk();
    }
    return { kind: 'constant', value, shape };
  }

  noteMove(original: ArrayBufferView, moved: ArrayBufferView): void {
    if (this.isKnown(original)) this.originals.set(moved, original);
  }

  originalOf<Value extends object>(value: Value): Value {
    return ArrayBuffer.isView(value) ? ((this.originals.get(value) ?? value) as Value) : value;
  }

  /** The shape of an object that is to go in a field. One that is new does not become a member. */
  shapeFor(value: object | string, field: Field | undefined): ObjectShape {
    if (typeof value === 'string') return this.strings;
    const site = field ? this.siteOf(field.owner, field.name) : plainSite('result');
    return this.shapeByObject.get(value) ?? this.classify(value, site);
  }

  isKnown(value: object): boolean {
    return this.shapeByObject.has(value);
  }

  field(shape: ObjectShape, name: string): Field {
    let field = shape.slots.get(name);
    if (field !== undefined && (field.used || !this.isFrozen)) return field;
    if (this.isFrozen) refuse(`a use of ${shape.name}.${name}, which has no place in memory`);
    const isSteady = this.needsGuard(shape, name);
    const mutable = this.isWritten(shape, name);
    const site = this.siteOf(shape, name);
    const isRequired = site.declared?.optional === false;
    const isWord = site.declared?.isWord === true;
    const unused = { range: undefined, used: false, isStoredTo: false, dependents: new Set<Dependent>(), offset: 0 };
    field = { owner: shape, name, type: NEVER_TYPE, mutable, isSteady, isRequired, isWord, ...unused };
    shape.slots.set(name, field);
    for (const member of shape.members) this.learn(field, member);
    if (!mutable) field.range = this.factsOf(shape, name).range ?? field.range;
    if ((mutable || shape.isOpen) && site.declared !== undefined) {
      // The values that are there say more of a number than its declaration does.
      const declared = this.typeOf(site.declared, site);
      const knowsNumber = site.declared.kind === 'number' && field.type.kind === 'double';
      this.widen(field, knowsNumber ? (site.declared.optional ? UNDEFINED : NEVER_TYPE) : declared);
    }
    return field;
  }

  /** Whether any code, compiled or not, may change it as the model runs. */
  isMutable(shape: ObjectShape, name: string): boolean {
    return shape.slots.get(name)?.mutable ?? this.isWritten(shape, name);
  }

  changesLength({ writes, depth }: ObjectShape): boolean {
    return writes.some(({ lengths }) => lengths?.includes(depth));
  }

  /** Notes that a field's present value has been compiled in. */
  fold(object: object, shape: ObjectShape, name: string, dependent: Dependent): void {
    if (!this.isFrozen && shape.folders.get(name)?.add(dependent) === undefined)
      shape.folders.set(name, new Set([dependent]));
    if (shape.kind === 'array') this.foldedArrays.add(object);
    else if (this.needsGuard(shape, name) && this.isKnown(object))
      this.foldedFields.set(object, (this.foldedFields.get(object) ?? new Set<string>()).add(name));
  }

  /** Compiled code stores such a value there. */
  store(field: Field, type: Type): void {
    if (!field.mutable) {
      this.invalidate([...field.dependents, ...(field.owner.folders.get(field.name) ?? [])]);
      field.mutable = true;
      field.range = undefined;
      this.widen(field, field.type);
    }
    this.widen(field, type);
  }

  /** The values that a declaration admits. Numbers are taken to be whole, which is checked as each one crosses over. */
  typeOf(declared: DeclaredType, site = plainSite('result')): Type {
    const type = this.definedTypeOf(declared, site);
    return declared.optional ? join(type, UNDEFINED) : type;
  }

  private definedTypeOf(declared: DeclaredType, site: Site): Type {
    switch (declared.kind) {
      case 'number':
        return declared.isWord ? INT : LONG;
      case 'boolean':
        return BOOLEAN;
      case 'void':
        return UNDEFINED;
      case 'string':
        return referenceTo([this.strings]);
      case 'view':
        return referenceTo([this.shapeOfView(declared.name as string, site)]);
      case 'array':
      case 'record':
        return referenceTo([this.shapeOfSite(declared.kind === 'array' ? 'array' : 'object', site)]);
      case 'class':
        return (declared.classes ?? [])
          .filter((id) => id in markedClasses && !this.sources.facts.classes[id].isGeneric)
          .map((id) => this.shapeOfClass(markedClasses[id].prototype, site))
          .filter((shape) => shape.isOpen || shape.members.length > 0)
          .reduce((type: Type, shape) => join(type, referenceTo([shape])), NEVER_TYPE);
      default:
        return NEVER_TYPE;
    }
  }

  private widen(field: Field, type: Type): void {
    const joined = join(field.type, type);
    const wider = !field.mutable && !field.owner.isOpen ? joined : field.isWord ? withRoom(joined) : widened(joined);
    if (isSameType(wider, field.type)) return;
    this.invalidate(field.dependents);
    field.type = wider;
  }

  private invalidate(dependents: Iterable<Dependent>): void {
    if (this.isFrozen) refuse('a change to objects that have been laid out');
    for (const dependent of dependents) dependent.isStale = this.changed = true;
  }

  private invalidateAll(): void {
    this.invalidate([]);
    this.changed = true;
    this.epoch++;
  }

  private learn(field: Field, member: object): void {
    const values = field.name === ELEMENTS ? (member as unknown[]) : [Reflect.get(member, field.name)];
    const isFixed = !field.mutable && !field.owner.isOpen;
    for (let index = 0; index < values.length; index++) {
      const value: unknown = values[index];
      if (index > 0 && Object.is(value, values[index - 1])) continue;
      if (isFixed && typeof value === 'number') {
        const [least, most] = field.range ?? [value, value];
        field.range = [Math.min(least, value), Math.max(most, value)];
      }
      if (!this.holds(field.type, value)) this.widen(field, this.constant(value));
    }
  }

  /** A quick test for the common cases, since a shape may have tens of thousands of members. */
  private holds(type: Type, value: unknown): boolean {
    if (type.kind === 'boolean') return typeof value === 'boolean';
    if (type.kind === 'int' || type.kind === 'long') return typeof value === 'number' && Object.is(value, value | 0);
    if (type.kind !== 'reference') return false;
    const shape = isObject(value) ? this.shapeByObject.get(value) : undefined;
    return value === undefined ? type.optional : shape !== undefined && type.shapes.includes(shape);
  }

  private factsOf({ ancestry }: ObjectShape, name: string): typeof NO_FIELD {
    return ancestry.find(({ fields }) => Object.hasOwn(fields, name))?.fields[name] ?? NO_FIELD;
  }

  /** Only `readonly` is sure. A write to any other field may have been missed. */
  private needsGuard(shape: ObjectShape, name: string): boolean {
    return !this.factsOf(shape, name).isReadonly;
  }

  private writesTo(shape: ObjectShape, name: string): Writes[] {
    const own = this.factsOf(shape, name);
    if (own.isSteady) return [];
    const inherited = shape.ancestry.flatMap(({ fields }) => (Object.hasOwn(fields, name) ? [fields[name]] : []));
    const all = [...inherited, ...this.sources.looseWrites(name)];
    return own.isReadonly ? all.map((writes) => ({ ...writes, assigned: false })) : all;
  }

  private isWritten(shape: ObjectShape, name: string): boolean {
    if (shape.isShared) return false;
    if (name === ELEMENTS) return shape.writes.some(({ elements }) => elements?.includes(shape.depth));
    return this.writesTo(shape, name).some(({ assigned }) => assigned);
  }

  private siteOf(owner: ObjectShape, name: string): Site {
    const key = `${owner.id}.${name}`;
    let site = this.sites.get(key);
    if (site !== undefined) return site;
    const isOpen = owner.isOpen || this.isWritten(owner, name);
    if (name === ELEMENTS) {
      const { writes, depth, declared } = owner;
      site = { key, name: `${owner.name}[]`, isOpen, declared: declared?.element, writes, depth: depth + 1 };
    } else {
      const declared = this.factsOf(owner, name).type ?? owner.declared?.fields?.[name];
      site = { key, name: `${owner.name}.${name}`, isOpen, declared, writes: this.writesTo(owner, name), depth: 0 };
    }
    this.sites.set(key, site);
    return site;
  }

  private shapeAt(key: unknown, kind: ShapeKind, name: string, isOpen: boolean): ObjectShape {
    let shape = this.shapes.get(key);
    if (shape === undefined) {
      this.shapes.set(key, (shape = new Shape(this.shapes.size + 1, kind, name)));
      shape.isOpen = isOpen;
    }
    return shape;
  }

  private shapeOfView(className: string, site: Site): ObjectShape {
    return this.shapeOfSite('typed', { ...site, key: `${site.key} ${className}`, name: className });
  }

  private shapeOfSite(kind: ShapeKind, site: Site): ObjectShape {
    const key = `${kind} ${site.key}`;
    if (this.shapes.has(key)) return this.shapeAt(key, kind, site.name, site.isOpen);
    const { declared, writes, depth } = site;
    const isShared = site.key.startsWith('module') || (this.inModules && !site.isOpen);
    return Object.assign(this.shapeAt(key, kind, site.name, site.isOpen), { declared, writes, depth, isShared });
  }

  private shapeOfClass(prototype: object, site: Site): ObjectShape {
    const known = this.shapes.get(prototype);
    if (known !== undefined) return known;
    const ancestry = this.sources.ancestryOf(prototype);
    if (ancestry === undefined) return this.opaque;
    const [{ name, isOpen, isGeneric, isUnmarked }] = ancestry;
    const shape = isGeneric
      ? this.shapeAt(`${name} ${site.key}`, 'object', name, isOpen || site.isOpen)
      : this.shapeAt(prototype, 'object', name, isOpen);
    // Its methods may have captured more of the model.
    if (isUnmarked) this.discover(prototype.constructor, site);
    return Object.assign(shape, { ancestry, prototype });
  }

  private classify(value: object, site: Site): ObjectShape {
    if (typeof value === 'function') return this.shapeAt(value, 'function', value.name || 'a closure', false);
    const prototype = Object.getPrototypeOf(value) ?? Object.prototype;
    if (ArrayBuffer.isView(value)) return this.shapeOfView(value.constructor.name, site);
    if (prototype === Array.prototype) return this.shapeOfSite('array', site);
    if (prototype !== Object.prototype) return this.shapeOfClass(prototype, site);
    return this.shapeOfSite('object', site);
  }

  private discover(value: object, site: Site): ObjectShape {
    let shape = this.shapeByObject.get(value);
    if (shape !== undefined) {
      // An array that two fields hold is written through either.
      if (shape.kind === 'array' && shape.depth === site.depth && shape.writes !== site.writes)
        shape.writes = [...new Set([...shape.writes, ...site.writes])];
      return shape;
    }
    this.shapeByObject.set(value, (shape = this.classify(value, site)));
    shape.members.push(value);
    if (shape.assumedSingle || shape.slots.size > 0) this.invalidateAll();
    shape.assumedSingle = false;
    this.unwalked.push(value);
    return shape;
  }

  private walk(): void {
    for (const object of this.unwalked) {
      const shape = this.shapeByObject.get(object) as ObjectShape;
      if (typeof object === 'function') this.walkCaptured(object);
      else if (object instanceof Map || object instanceof Set) this.walkCollection(object);
      else if (Array.isArray(object)) this.walkElements(object, shape);
      else if (shape.kind !== 'typed' && !('_zod' in object))
        for (const name of Object.keys(object)) this.visit(object, name, shape, name);
    }
    for (const object of this.unwalked.splice(0))
      for (const field of this.shapeByObject.get(object)?.slots.values() ?? []) this.learn(field, object);
  }

  private walkElements(array: unknown[], shape: ObjectShape): void {
    for (let at = 0; at < array.length; at++) {
      const element = array[at];
      const isNew = isObject(element) && (element !== array[at - 1] || ArrayBuffer.isView(element));
      if (isNew) this.visit(array, at, shape, ELEMENTS);
    }
  }

  private visit(object: object, key: string | number, shape: ObjectShape, name: string): void {
    // A literal may have a getter, which must not be run.
    const isLiteral = shape.ancestry.length === 0 && shape.kind !== 'array';
    const value: unknown = isLiteral ? Object.getOwnPropertyDescriptor(object, key)?.value : Reflect.get(object, key);
    if (!isObject(value) || (typeof value === 'function' && 'method' in (markOf(value) ?? {}))) return;
    this.discover(value, this.siteOf(shape, name));
    if (!ArrayBuffer.isView(value)) return;
    if (Object.isFrozen(object)) this.pinnedBuffers.add(value.buffer);
    this.hold(value, (move) => Reflect.set(object, key, move(Reflect.get(object, key))));
  }

  private walkCollection(collection: Map<unknown, unknown> | Set<unknown>): void {
    for (const [key, value] of collection.entries()) {
      if (isObject(value)) this.discover(value, plainSite(`collection ${this.shapes.size}`));
      if (ArrayBuffer.isView(value) && collection instanceof Map)
        this.hold(value, (move) => collection.has(key) && collection.set(key, move(collection.get(key))));
    }
  }

  private walkCaptured(closure: AnyFunction): void {
    const mark = markOf(closure);
    if (mark === undefined) return this.walkUnmarked(closure);
    if (!('id' in mark) || mark.ownCount === 0) return;
    mark
      .captured()
      .slice(0, mark.ownCount)
      .forEach((value, index) => {
        if (isObject(value)) this.discover(value, plainSite(`variable ${mark.id}.${index}`));
        if (ArrayBuffer.isView(value) && mark.replaceViews) this.hold(value, mark.replaceViews);
      });
  }

  private walkUnmarked(closure: AnyFunction): void {
    const { ownValues = [], moduleValues = [] } = this.sources.inspect(closure) ?? {};
    for (const value of [...ownValues, ...moduleValues.filter(ArrayBuffer.isView)]) {
      if (isObject(value)) this.discover(value, plainSite(`variable ${this.shapes.size}`));
      if (ArrayBuffer.isView(value)) this.pinnedBuffers.add(value.buffer);
    }
  }

  private hold({ buffer }: ArrayBufferView, holder: Holder): void {
    if (this.holders.get(buffer)?.push(holder) === undefined) this.holders.set(buffer, [holder]);
  }
}

function plainSite(key: string): Site {
  return { key, name: 'an object', isOpen: false, writes: [], depth: 0 };
}
