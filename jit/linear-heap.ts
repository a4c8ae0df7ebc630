/**
 * Moves the objects that compiled code uses into linear memory, and leaves JavaScript a true view of them. A field or an
 * element that may change becomes an accessor, and a typed array is replaced, wherever it is held, by a view of the copy.
 * Nothing is ever freed.
 */

import { DATA_OFFSET, LENGTH_OFFSET } from './access.js';
import { WasmType, type Layout } from './code.js';
import { isObject, ObjectGraph } from './object-graph.js';
import { Divergence } from './refusal.js';
import { ELEMENTS } from './shapes.js';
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

const PAGE_BYTES = 1 << 16;
/** Growing the memory would detach every view, so it has its full size at once. Only what is touched takes room. */
export const MEMORY_PAGES = 3 << 14;
const FIRST_ADDRESS = 64;
const WORD_VALUES = 2 ** 32;

type View = ArrayBufferView & { readonly length?: number };
type ViewClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => View;

export class LinearHeap implements Layout {
  readonly memory = new WebAssembly.Memory({ initial: MEMORY_PAGES });
  private readonly words = new Int32Array(this.memory.buffer);
  private readonly doubles = new Float64Array(this.memory.buffer);
  private top = FIRST_ADDRESS;
  private readonly addresses = new Map<object | string, number>();
  private readonly objects = new Map<number, unknown>();
  private readonly sizes = new Map<ObjectShape, number>();
  private readonly accessors = new Map<Field, PropertyDescriptor>();
  private readonly movedBuffers = new Map<ArrayBufferLike, number>();
  private readonly movedViews = new WeakMap<object, View>();
  /** Objects that have an address, and whose contents have yet to be copied there. */
  private readonly unfilled: [object, ObjectShape][] = [];
  /** By address: new objects that JavaScript has assigned. They move when it has finished making them. */
  private readonly assigned = new Map<number, { field: Field; value: unknown }>();
  /** Each property that has become an accessor. */
  private readonly intercepted: [object, string | number][] = [];

  /** `onUnsteady` hears of a write to a field whose value was compiled in, before it happens. */
  constructor(
    private readonly graph: ObjectGraph,
    private readonly onUnsteady: (name: string) => void,
  ) {
    for (const shape of graph.shapes.values()) if (shape.kind === 'object') this.sizes.set(shape, layOut(shape));
  }

  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 8) * 8;
    if (this.top > MEMORY_PAGES * PAGE_BYTES) throw new Divergence('its linear memory is full');
    return address;
  }

  /** Counters that compiled code keeps for the compiler. */
  wordsAt(address: number, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address, count);
  }

  addressOf(value: object | string, field?: Field): number {
    let address = this.addresses.get(value);
    if (address !== undefined) return address;
    const shape = this.graph.shapeFor(value, field);
    if (!shape.isOpen && !this.graph.isKnown(value as object))
      throw new Divergence(`a new ${shape.name} has been made`);
    const elementBytes = shape.kind === 'array' ? bytesOf(shape.slots.get(ELEMENTS)?.type ?? INT) : 0;
    address = this.allocate(this.sizes.get(shape) ?? DATA_OFFSET + (elementBytes * (value as unknown[]).length || 4));
    this.words[address / 4] = shape.id;
    this.addresses.set(value, address);
    this.objects.set(address, value);
    if (shape.kind === 'typed') this.placeView(value as View, address);
    else if (shape.kind === 'object' || shape.kind === 'array') this.unfilled.push([value as object, shape]);
    return address;
  }

  dataOf(array: object): number {
    const data = this.addressOf(array) + DATA_OFFSET;
    return Array.isArray(array) ? data : this.words[data / 4] >>> 0;
  }

  /** Finishes moving all that has been given an address or been assigned. Call it before compiled code runs. */
  commit(): void {
    if (this.assigned.size > 0) {
      for (const [address, { field, value }] of this.assigned) this.write(field, address, value);
      this.assigned.clear();
    }
    if (this.unfilled.length === 0) return;
    for (const [object, shape] of this.unfilled) {
      if (Array.isArray(object)) this.fillArray(object, shape);
      else this.fillObject(object, shape);
    }
    this.unfilled.length = 0;
  }

  /** Guards what has been compiled in. Call it once, when the first code has been encoded. */
  guardConstants(): void {
    this.commit();
    for (const [object, names] of this.graph.foldedFields) for (const name of names) this.guardField(object, name);
    for (const array of this.graph.foldedArrays) if (!this.addresses.has(array)) this.guardArray(array as unknown[]);
  }

  /** Turns the accessors back into plain properties. Typed arrays stay where they are, and work as any other. */
  release(): void {
    for (const [object, key] of this.intercepted.splice(0)) {
      const value: unknown = Reflect.get(object, key);
      Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
    }
  }

  /** The value for a number that comes from compiled code. */
  toValue(type: Type, number: number): unknown {
    if (type.kind === 'reference') return this.objects.get(number >>> 0);
    if (type.kind === 'boolean') return number === NO_BOOLEAN ? undefined : number === 1;
    if (type.kind === 'constant') return this.move(type.value);
    return type.kind === 'long' && number === NO_LONG ? undefined : number;
  }

  /** The number for a value that goes to compiled code. It throws if the code was made for no such value. */
  toNumber(type: Type, value: unknown, place: string | Field): number {
    if (value === undefined && isOptional(type))
      return type.kind === 'long' ? NO_LONG : type.kind === 'boolean' ? NO_BOOLEAN : 0;
    if (type.kind === 'reference' && (isObject(value) || typeof value === 'string')) {
      const address = this.addressOf(value, typeof place === 'string' ? undefined : place);
      if (type.shapes.some(({ id }) => id === this.words[address / 4])) return address;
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

  private read({ type }: Field, address: number): unknown {
    const waiting = this.assigned.size > 0 ? this.assigned.get(address) : undefined;
    if (waiting !== undefined) return waiting.value;
    if (type.kind === 'double') return this.doubles[address / 8];
    const low = this.words[address / 4];
    return this.toValue(type, type.kind === 'long' ? (low >>> 0) + this.words[address / 4 + 1] * WORD_VALUES : low);
  }

  private write(field: Field, address: number, value: unknown): void {
    const { type } = field;
    const number = this.toNumber(type, value, field);
    if (type.kind === 'double') this.doubles[address / 8] = number;
    else this.words[address / 4] = number;
    if (type.kind === 'long') this.words[address / 4 + 1] = Math.floor(number / WORD_VALUES);
  }

  private assign(field: Field, address: number, value: unknown): void {
    if (isObject(value) && !this.addresses.has(value)) return void this.assigned.set(address, { field, value });
    if (this.assigned.size > 0) this.assigned.delete(address);
    this.write(field, address, value);
  }

  private intercept(object: object, key: string | number, accessor: PropertyDescriptor): void {
    Object.defineProperty(object, key, accessor);
    this.intercepted.push([object, key]);
  }

  private fillObject(object: object, shape: ObjectShape): void {
    const base = this.addressOf(object);
    for (const field of shape.slots.values()) {
      if (isStored(field)) this.write(field, base + field.offset, Reflect.get(object, field.name));
      if (field.used && field.mutable) this.intercept(object, field.name, this.accessorOf(field));
      else if (field.used && field.isSteady && !shape.isOpen) this.guardField(object, field.name);
      else if (field.used && field.isSteady) Object.defineProperty(object, field.name, { writable: false });
    }
  }

  private accessorOf(field: Field): PropertyDescriptor {
    let accessor = this.accessors.get(field);
    if (accessor === undefined) {
      const addressIn = (object: object): number => (this.addresses.get(object) as number) + field.offset;
      const read = (object: object): unknown => this.read(field, addressIn(object));
      const assign = (object: object, value: unknown): void => this.assign(field, addressIn(object), value);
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
    this.words[(base + LENGTH_OFFSET) / 4] = array.length;
    for (let index = 0; field !== undefined && isStored(field) && index < array.length; index++) {
      const address = base + DATA_OFFSET + index * bytesOf(field.type);
      this.write(field, address, array[index]);
      if (!field.mutable) continue;
      const [get, set] = [
        (): unknown => this.read(field, address),
        (value: unknown): void => this.assign(field, address, value),
      ];
      this.intercept(array, index, { enumerable: true, configurable: true, get, set });
    }
    this.guardArray(array, shape);
  }

  /** Makes a write that the source did not show throw. The views that it holds are moved first, since it is then frozen. */
  private guardArray(array: unknown[], shape = this.graph.shapeFor(array, undefined)): void {
    if (shape.isShared) return;
    if (this.graph.isMutable(shape, ELEMENTS)) return void Object.defineProperty(array, 'length', { writable: false });
    for (const element of array) if (ArrayBuffer.isView(element)) this.moveBuffer(element.buffer);
    Object.freeze(array);
  }

  private guardField(object: object, name: string): void {
    const own = Object.getOwnPropertyDescriptor(object, name);
    if (own?.get) return;
    const get = (): unknown => this.move(own?.value);
    const set = (value: unknown): void => {
      if (Object.is(this.move(value), get())) return;
      this.onUnsteady(`${object.constructor.name}.${name}`);
      Reflect.set(object, name, value);
    };
    this.intercept(object, name, { enumerable: true, configurable: true, get, set });
  }

  private placeView(original: View, address: number): void {
    this.moveBuffer(original.buffer);
    const view = this.move(original) as View;
    this.words[(address + LENGTH_OFFSET) / 4] = view.length ?? view.byteLength;
    this.words[(address + DATA_OFFSET) / 4] = view.byteOffset;
    this.addresses.set(view, address);
    this.objects.set(address, view);
  }

  private moveBuffer(buffer: ArrayBufferLike): void {
    if (buffer === this.memory.buffer || this.movedBuffers.has(buffer)) return;
    const address = this.allocate(buffer.byteLength);
    new Uint8Array(this.memory.buffer, address).set(new Uint8Array(buffer));
    this.movedBuffers.set(buffer, address);
    for (const holder of this.graph.holders.get(buffer) ?? []) holder((view) => this.move(view));
  }

  /** The view that stands for a typed array whose buffer has moved. Anything else stands for itself. */
  private move(value: unknown): unknown {
    if (!ArrayBuffer.isView(value)) return value;
    const start = this.movedBuffers.get(value.buffer);
    if (start === undefined) return value;
    let view = this.movedViews.get(value);
    if (view === undefined) {
      view = new (value.constructor as ViewClass)(
        this.memory.buffer,
        start + value.byteOffset,
        (value as View).length ?? value.byteLength,
      );
      this.movedViews.set(value, view);
    }
    return view;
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
