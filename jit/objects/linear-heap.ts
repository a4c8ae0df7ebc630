/**
 * Moves the objects that compiled code uses into linear memory, and leaves JavaScript a true view of them. A field or an
 * element that may change becomes an accessor. Nothing is ever freed.
 */

import type { Formula, Layout } from '../wasm/code.js';
import { WasmType } from '../wasm/opcodes.js';
import { findFamilies, isFixedReference, type Family } from './families.js';
import { Interception } from './interception.js';
import { LinearMemory } from './linear-memory.js';
import { isObject, ObjectGraph } from './object-graph.js';
import { Divergence } from '../refusal.js';
import { DATA_OFFSET, ELEMENTS, LENGTH_OFFSET } from './shapes.js';
import {
  bytesOf,
  INT,
  isOptional,
  LONG_LIMIT,
  losesSign,
  NO_BOOLEAN,
  NO_LONG,
  wasmTypeOf,
  type Field,
  type ObjectShape,
  type Type,
} from './types.js';
import { lengthOf, Views, type View } from './views.js';

/** Guarding a field is slow, so of an open class only the first few objects hold it to its promise to be steady. */
const MOST_GUARDED = 64;
const WORD_VALUES = 2 ** 32;

export class LinearHeap implements Layout {
  private readonly views: Views;
  private readonly addresses = new Map<object | string, number>();
  private readonly objects = new Map<number, unknown>();
  private readonly sizes = new Map<ObjectShape, number>();
  private readonly accessors = new Map<Field, PropertyDescriptor>();
  private readonly formulas = new Map<object, Formula | undefined>();
  /** Objects that have an address, and whose contents have yet to be copied there. */
  private readonly unfilled: [object, ObjectShape][] = [];
  /** By address: new objects that JavaScript has assigned. They move when it has finished making them. */
  private readonly assigned = new Map<number, { owner: object; field: Field; value: unknown }>();
  /** By object and name: the values that have been compiled in, and that no guard watches. */
  private readonly unguarded = new Map<object, Map<string, unknown>>();
  private readonly interception = new Interception();

  /** `onUnsteady` hears of a write to a field whose value was compiled in, before it happens. */
  constructor(
    private readonly graph: ObjectGraph,
    private readonly memory: LinearMemory,
    private readonly onUnsteady: (name: string) => void,
  ) {
    graph.isFrozen = true;
    this.views = new Views(graph, memory);
    for (const shape of graph.shapes.values()) {
      if (shape.kind === 'object') this.sizes.set(shape, layOut(shape));
    }
    findFamilies(graph.shapes.values(), (value) => graph.shapeFor(value, undefined)).forEach((family) =>
      this.place(family),
    );
  }

  addressOf(given: object | string, field?: Field): number {
    let address = this.addresses.get(given);
    if (address !== undefined) return address;
    const value = typeof given === 'string' ? given : this.graph.originalOf(given);
    address = this.addresses.get(this.views.current(value) as object);
    if (address !== undefined) return address;
    const shape = this.graph.shapeFor(value, field);
    if (!shape.isOpen && !this.graph.isKnown(value as object))
      throw new Divergence(`a new ${shape.name} has been made`);
    const elementBytes = shape.kind === 'array' ? bytesOf(shape.slots.get(ELEMENTS)?.type ?? INT) : 0;
    address = this.memory.allocate(
      this.sizes.get(shape) ?? DATA_OFFSET + (elementBytes * (value as unknown[]).length || 4),
    );
    this.settle(shape.kind === 'typed' ? this.placeView(value as View, address) : value, shape, address);
    return address;
  }

  formulaOf(slot: object, array?: object): Formula | undefined {
    const field = slot as Field;
    const key = array ?? field;
    if (!isFixedReference(field) || (field.name === ELEMENTS && array === undefined)) return undefined;
    if (!this.formulas.has(key)) {
      const { members } = field.owner;
      const values = (array as object[]) ?? members.map((member) => Reflect.get(member, field.name));
      const inputs = values.map((_, index) => (array ? 4 * index : (this.addresses.get(members[index]) ?? NaN)));
      const outputs = values.map((value) => this.addresses.get(value) ?? NaN);
      const scale = array ? (outputs[1] - outputs[0]) / 4 : 1;
      const shift = outputs[0] - scale * inputs[0];
      const holds = scale > 0 && outputs.every((output, index) => output === scale * inputs[index] + shift);
      this.formulas.set(key, holds ? { scale, shift } : undefined);
    }
    return this.formulas.get(key);
  }

  regionOf(view: object | undefined): object {
    return this.views.regionOf(view as View | undefined);
  }

  dataOf(array: object): number {
    const data = this.addressOf(array) + DATA_OFFSET;
    return Array.isArray(array) ? data : this.memory.words[data / 4] >>> 0;
  }

  /** Call it before compiled code runs or goes on. */
  enter(): void {
    this.views.copyIn();
    this.commit();
  }

  /** Call it before JavaScript runs or goes on. */
  leave(): void {
    this.views.copyOut();
  }

  /** Whether the unguarded values are as they were. */
  isUnchanged(): boolean {
    for (const [object, values] of this.unguarded) {
      for (const [name, value] of values) {
        const now: unknown = Reflect.get(object, name);
        if (!Object.is(value, now) && !Object.is(this.views.current(value), this.views.current(now))) return false;
      }
    }
    return true;
  }

  /** Finishes moving all that has been given an address or been assigned. */
  private commit(): void {
    if (this.assigned.size > 0) {
      for (const [address, { owner, field, value }] of this.assigned) {
        this.write(field, address, value);
        if (ArrayBuffer.isView(value) && !Array.isArray(owner)) this.views.replaceIn(owner);
      }
      this.assigned.clear();
    }
    if (this.unfilled.length === 0) return;
    for (const [object, shape] of this.unfilled) {
      if (Array.isArray(object)) this.fillArray(object, shape);
      else this.fillObject(object, shape);
    }
    this.unfilled.length = 0;
  }

  /** Guards what has been compiled in. Call it whenever code has been encoded. */
  guardConstants(): void {
    this.commit();
    const { foldedFields, foldedArrays } = this.graph;
    for (const [object, names] of foldedFields) for (const name of names) this.guardConstant(object, name);
    for (const array of foldedArrays) if (!this.addresses.has(array)) this.guardArray(array as unknown[]);
    foldedFields.clear();
    foldedArrays.clear();
  }

  /** Turns the accessors back into plain properties. Typed arrays stay where they are, and work as any other. */
  release(): void {
    this.interception.undo();
  }

  /** The value for a number that comes from compiled code. */
  toValue(type: Type, number: number): unknown {
    if (type.kind === 'reference') return this.objects.get(number >>> 0);
    if (type.kind === 'boolean') return number === NO_BOOLEAN ? undefined : number === 1;
    if (type.kind === 'constant') return this.views.current(type.value);
    return type.kind === 'long' && number === NO_LONG ? undefined : number;
  }

  /** The number for a value that goes to compiled code. It throws if the code was made for no such value. */
  toNumber(type: Type, value: unknown, place: string | Field): number {
    if (value === undefined && isOptional(type))
      return type.kind === 'long' ? NO_LONG : type.kind === 'boolean' ? NO_BOOLEAN : 0;
    if (type.kind === 'reference' && (isObject(value) || typeof value === 'string')) {
      const address = this.addressOf(value, typeof place === 'string' ? undefined : place);
      if (type.shapes.some(({ id }) => id === this.memory.words[address / 4])) return address;
    } else if (typeof value === 'number') {
      const isLong =
        Number.isInteger(value) && Math.abs(value) < 2 * LONG_LIMIT && (!Object.is(value, -0) || losesSign(type));
      if (
        type.kind === 'double' ||
        (isLong && (type.kind === 'long' || (type.kind === 'int' && value === (value | 0))))
      )
        return value;
    } else if (type.kind === 'boolean' && typeof value === 'boolean') {
      return Number(value);
    }
    const name = typeof place === 'string' ? place : `${place.owner.name}.${place.name}`;
    const given = isObject(value) ? `a ${value.constructor?.name}` : Object.is(value, -0) ? '-0' : String(value);
    throw new Divergence(`${name} was compiled as a ${type.kind}, and has been given ${given}`);
  }

  private place(family: Family): void {
    const [{ length }] = family.values();
    for (let index = 0; index < length; index++)
      for (const [shape, members] of family)
        this.settle(members[index], shape, this.memory.allocate(this.sizes.get(shape) as number));
  }

  private settle(value: object | string, shape: ObjectShape, address: number): void {
    this.memory.words[address / 4] = shape.id;
    this.addresses.set(value, address);
    this.objects.set(address, value);
    if (shape.kind === 'object' || shape.kind === 'array') this.unfilled.push([value as object, shape]);
  }

  private read({ type }: Field, address: number): unknown {
    const waiting = this.assigned.size > 0 ? this.assigned.get(address) : undefined;
    if (waiting !== undefined) return waiting.value;
    if (type.kind === 'double') return this.memory.doubles[address / 8];
    const low = this.memory.words[address / 4];
    return this.toValue(
      type,
      type.kind === 'long' ? (low >>> 0) + this.memory.words[address / 4 + 1] * WORD_VALUES : low,
    );
  }

  private write(field: Field, address: number, value: unknown): void {
    const { type } = field;
    const number = this.toNumber(type, value, field);
    if (field.range !== undefined && (number < field.range[0] || number > field.range[1]) && value !== undefined)
      throw new Divergence(`${field.owner.name}.${field.name} is ${number}, which is outside its range`);
    if (type.kind === 'double') this.memory.doubles[address / 8] = number;
    else this.memory.words[address / 4] = number;
    if (type.kind === 'long') this.memory.words[address / 4 + 1] = Math.floor(number / WORD_VALUES);
  }

  private assign(owner: object, field: Field, address: number, value: unknown): void {
    if (isObject(value) && !this.addresses.has(value)) return void this.assigned.set(address, { owner, field, value });
    if (this.assigned.size > 0) this.assigned.delete(address);
    this.write(field, address, value);
  }

  private fillObject(object: object, shape: ObjectShape): void {
    const base = this.addressOf(object);
    const isGuarded = shape.moved++ < MOST_GUARDED;
    let holdsView = false;
    for (const field of shape.slots.values()) {
      const value: unknown = isStored(field) ? Reflect.get(object, field.name) : undefined;
      if (isStored(field)) this.write(field, base + field.offset, value);
      holdsView ||= ArrayBuffer.isView(value);
      if (field.used && field.mutable) this.interception.property(object, field.name, this.accessorOf(field));
      else if (field.used && field.isSteady && !shape.isOpen) this.guardConstant(object, field.name);
      else if (field.used && field.isSteady && isGuarded)
        Object.defineProperty(object, field.name, { writable: false });
    }
    if (holdsView) this.views.replaceIn(object);
  }

  private accessorOf(field: Field): PropertyDescriptor {
    let accessor = this.accessors.get(field);
    if (accessor === undefined) {
      const addressIn = (object: object): number => (this.addresses.get(object) as number) + field.offset;
      const read = (object: object): unknown => this.read(field, addressIn(object));
      const assign = (object: object, value: unknown): void => this.assign(object, field, addressIn(object), value);
      accessor = {
        enumerable: true,
        configurable: true,
        get(this: object) {
          return read(this);
        },
        set(this: object, value: unknown) {
          assign(this, value);
        },
      };
      this.accessors.set(field, accessor);
    }
    return accessor;
  }

  private fillArray(array: unknown[], shape: ObjectShape): void {
    const base = this.addressOf(array);
    const field = shape.slots.get(ELEMENTS);
    this.memory.words[(base + LENGTH_OFFSET) / 4] = array.length;
    if (field !== undefined && isStored(field)) {
      const bytes = bytesOf(field.type);
      const addressAt = (index: number): number => base + DATA_OFFSET + index * bytes;
      for (let index = 0; index < array.length; index++) {
        const at = addressAt(index) / 4;
        if (bytes === 4 && index > 0 && array[index] === array[index - 1])
          this.memory.words[at] = this.memory.words[at - 1];
        else this.write(field, addressAt(index), array[index]);
      }
      if (field.mutable) {
        this.interception.elements(array, shape.declared !== undefined, {
          get: (index) => this.read(field, addressAt(index)),
          set: (index, value) => this.assign(array, field, addressAt(index), value),
        });
      }
    }
    this.guardArray(array, shape);
  }

  /** Makes a write that the source did not show throw. The views that it holds are moved first, since it is then frozen. */
  private guardArray(array: unknown[], shape = this.graph.shapeFor(array, undefined)): void {
    if (shape.isShared) return;
    if (Object.isFrozen(array)) return;
    if (this.graph.isMutable(shape, ELEMENTS)) return void Object.defineProperty(array, 'length', { writable: false });
    array.forEach((element, index) => {
      if (!ArrayBuffer.isView(element)) return;
      if (!this.memory.holds(element)) this.views.addressOf(element);
      array[index] = this.views.current(element);
    });
    Object.freeze(array);
  }

  /** A literal may outlive the model, so it is only looked at. */
  private guardConstant(object: object, name: string): void {
    const shape = this.graph.shapeFor(object, undefined);
    if (this.graph.isMutable(shape, name)) return;
    if (shape.ancestry.length > 0 && !shape.isShared) return this.guardField(object, name);
    const values = this.unguarded.get(object) ?? new Map<string, unknown>();
    if (!values.has(name)) this.unguarded.set(object, values.set(name, Reflect.get(object, name)));
  }

  private guardField(object: object, name: string): void {
    const own = Object.getOwnPropertyDescriptor(object, name);
    if (own?.get || own?.configurable === false || !Object.isExtensible(object)) return;
    const get = (): unknown => this.views.current(own?.value);
    const set = (value: unknown): void => {
      if (Object.is(this.views.current(value), get())) return;
      this.onUnsteady(`${object.constructor.name}.${name}`);
      Reflect.set(object, name, value);
    };
    this.interception.property(object, name, { enumerable: true, configurable: true, get, set });
  }

  /** Returns the view that stands for it from now on. */
  private placeView(original: View, address: number): View {
    const data = this.views.addressOf(original);
    this.memory.words[(address + LENGTH_OFFSET) / 4] = lengthOf(original);
    this.memory.words[(address + DATA_OFFSET) / 4] = data;
    return this.views.current(original) as View;
  }
}

function isStored({ used, type }: Field): boolean {
  return used && wasmTypeOf(type) !== WasmType.Void;
}

/** Gives each field its offset, the narrow ones first, and returns the size of the whole. */
function layOut(shape: ObjectShape): number {
  let size = 4;
  for (const field of [...shape.slots.values()].filter(isStored).sort((a, b) => bytesOf(a.type) - bytesOf(b.type))) {
    const bytes = bytesOf(field.type);
    field.offset = Math.ceil(size / bytes) * bytes;
    size = field.offset + bytes;
  }
  return size;
}
