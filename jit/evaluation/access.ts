/**
 * Reads and writes of fields and elements. One that cannot change is replaced by its value; any other is a place in linear
 * memory.
 */

import { binary, fitsWord, ignoringSign, requireNumber } from './arithmetic.js';
import {
  block,
  getLocal,
  i32,
  i64,
  jump,
  jumpIf,
  Label,
  load,
  Local,
  loop,
  NOTHING,
  setLocal,
  store,
  TRAP,
  TRAP_IF,
  type Code,
  type Formula,
  type Interval,
  type Late,
  type Layout,
} from '../wasm/code.js';
import { Opcode, WasmType } from '../wasm/opcodes.js';
import { UNREADABLE } from '../facts/sources.js';
import { ObjectGraph } from '../objects/object-graph.js';
import { refuse } from '../refusal.js';
import { DATA_OFFSET, ELEMENTS, LENGTH_OFFSET } from '../objects/shapes.js';
import {
  BOOLEAN,
  bytesOf,
  DOUBLE,
  INT,
  isOptional,
  isWhole,
  LONG,
  referenceTo,
  withRoom,
  type Field,
  type ObjectShape,
  type Type,
} from '../objects/types.js';
import {
  after,
  booleanOf,
  choose,
  codeAs,
  codeAsWord,
  codeToKeep,
  hold,
  literal,
  NO_VALUE,
  rangeOf,
  requireDefined,
  withinLimit,
  type Value,
} from './values.js';

/** The region of an object's shape, and of an array's length and address, which nothing stores to. */
const HEADERS = {};
const ANY_LENGTH: Interval = [0, 2 ** 31 - 1];

interface ElementKind {
  readonly bytes: number;
  readonly load: Opcode;
  readonly store: Opcode;
  readonly type: Type;
  readonly range?: Interval;
}

// prettier-ignore
const ELEMENT_KINDS: Readonly<Record<string, ElementKind | undefined>> = {
  Int8: { bytes: 1, load: Opcode.I32Load8S, store: Opcode.I32Store8, type: INT, range: [-128, 127] },
  Uint8: { bytes: 1, load: Opcode.I32Load8U, store: Opcode.I32Store8, type: INT, range: [0, 255] },
  Int16: { bytes: 2, load: Opcode.I32Load16S, store: Opcode.I32Store16, type: INT, range: [-32768, 32767] },
  Uint16: { bytes: 2, load: Opcode.I32Load16U, store: Opcode.I32Store16, type: INT, range: [0, 65535] },
  Int32: { bytes: 4, load: Opcode.I32Load, store: Opcode.I32Store, type: INT },
  Uint32: { bytes: 4, load: Opcode.I64Load32U, store: Opcode.I32Store, type: LONG, range: [0, 2 ** 32 - 1] },
  Float32: { bytes: 4, load: Opcode.F32Load, store: Opcode.F32Store, type: DOUBLE },
  Float64: { bytes: 8, load: Opcode.F64Load, store: Opcode.F64Store, type: DOUBLE },
};

const loadOf = ({ kind }: Type): Opcode =>
  kind === 'long' ? Opcode.I64Load : kind === 'double' ? Opcode.F64Load : Opcode.I32Load;
const storeOf = ({ kind }: Type): Opcode =>
  kind === 'long' ? Opcode.I64Store : kind === 'double' ? Opcode.F64Store : Opcode.I32Store;

/** Code for an address, and the offset from it. */
type Place = readonly [base: Code, offset: Late<number>];

/** A value that is held, or a constant with no effects, whose shape is known. */
export interface Receiver extends Value {
  readonly shape: ObjectShape;
}

function objectIn({ type }: Value): object | undefined {
  return type.kind === 'constant' ? (type.value as object) : undefined;
}

export class MemoryAccess {
  /** What is being compiled, and must be again if a field that it uses gets a wider type. */
  dependent = { isStale: false };

  constructor(private readonly graph: ObjectGraph) {}

  known(value: unknown): Value {
    if (value === null) refuse('a use of null, where undefined would do');
    if (value === UNREADABLE) refuse('a use of a name whose value cannot be found');
    return { type: this.graph.constant(value), code: NOTHING };
  }

  /** Makes code for each shape that the value may have, and chooses among them as it runs. */
  dispatch(given: Value, each: (receiver: Receiver) => Value): Value {
    const [first, value] = hold(requireDefined(given));
    const { type } = value;
    if (type.kind === 'never') return after(first, value);
    if (type.kind === 'constant' && type.shape !== undefined)
      return after(first, each({ ...value, shape: type.shape }));
    if (type.kind !== 'reference') refuse(`a property of a ${type.kind}`);
    const from = (index: number): Value => {
      const shape = type.shapes[index];
      const arm = (): Value => each(this.narrow(value, shape));
      if (index === type.shapes.length - 1) return arm();
      return choose(booleanOf([value.code, load(Opcode.I32Load, HEADERS, 0), i32(shape.id), Opcode.I32Eq]), arm, () =>
        from(index + 1),
      );
    };
    return after(first, from(0));
  }

  readField(receiver: Receiver, name: string): Value {
    const { graph } = this;
    const { shape } = receiver;
    if (name === 'length' && (shape.kind === 'array' || shape.kind === 'typed')) return this.lengthOf(receiver);
    if (shape.kind !== 'object') refuse(`a use of .${name} of ${describe(receiver)}`);
    const object = objectIn(receiver);
    if (object !== undefined && !graph.isMutable(shape, name)) {
      graph.fold(object, shape, name, this.dependent);
      return this.known(Reflect.get(object, name));
    }
    const field = graph.field(shape, name);
    return this.load(field, placeIn(receiver, field));
  }

  writeField(receiver: Receiver, name: string, value: Value): Code {
    if (receiver.shape.kind !== 'object') refuse(`an assignment to .${name} of ${describe(receiver)}`);
    const field = this.graph.field(receiver.shape, name);
    const stored = this.prepareStore(field, value);
    return storeIn(field, placeIn(receiver, field), stored);
  }

  readElement(receiver: Receiver, index: Value): Value {
    const { graph } = this;
    const { shape } = receiver;
    if (shape.kind === 'typed') return this.readView(receiver, kindOf(shape), index, kindOf(shape).bytes);
    const key = index.type.kind === 'constant' ? index.type.value : undefined;
    if (shape.kind !== 'array')
      return key === undefined
        ? refuse('a computed property name')
        : after(index.code, this.readField(receiver, String(key)));
    const array = objectIn(receiver);
    this.lengthOf(receiver);
    if (array !== undefined && typeof key === 'number' && !graph.isMutable(shape, ELEMENTS))
      return after(index.code, this.known(Reflect.get(array, key)));
    const field = graph.field(shape, ELEMENTS);
    return this.load(field, this.placeOfElement(receiver, index, bytesOf(field.type)), array);
  }

  writeElement(receiver: Receiver, index: Value, value: Value): Code {
    const { shape } = receiver;
    if (shape.kind === 'typed') return this.writeView(receiver, kindOf(shape), index, kindOf(shape).bytes, value);
    if (shape.kind !== 'array') refuse('an assignment to a computed property');
    const field = this.graph.field(shape, ELEMENTS);
    const stored = this.prepareStore(field, value);
    return storeIn(field, this.placeOfElement(receiver, index, bytesOf(field.type)), stored);
  }

  /** A method of an array, a typed array or a `DataView`. The arguments are held. */
  callBuiltIn(receiver: Receiver, name: string, given: readonly Value[]): Value {
    const { shape } = receiver;
    const kind = shape.name === 'DataView' ? ELEMENT_KINDS[name.slice(3)] : undefined;
    if (kind !== undefined) {
      const writes = name.startsWith('set');
      const order = given[writes ? 2 : 1]?.type;
      if (kind.bytes > 1 && !(order?.kind === 'constant' && order.value === true)) refuse('a big-endian access');
      return writes
        ? after(this.writeView(receiver, kind, given[0], 1, given[1]), NO_VALUE)
        : this.readView(receiver, kind, given[0], 1);
    }
    if (name === 'fill' && shape.name !== 'DataView') return after(this.fill(receiver, given), receiver);
    if (name === 'copyWithin' && shape.kind === 'typed' && given.length === 3)
      return after(this.copy(receiver, receiver, given), receiver);
    if (name === 'set' && shape.kind === 'typed' && given.length === 1) {
      return this.dispatch(given[0], (source) => {
        if (source.shape.name !== shape.name) refuse('a copy between arrays of different types');
        return after(this.copy(receiver, source, [literal(0), literal(0), this.lengthOf(source)]), NO_VALUE);
      });
    }
    return refuse(`a call of .${name} of ${describe(receiver)}`);
  }

  private narrow(value: Value, shape: ObjectShape): Receiver {
    if (shape.isOpen || shape.members.length !== 1) return { ...value, type: referenceTo([shape]), shape };
    shape.assumedSingle = true;
    return { ...this.known(shape.members[0]), shape };
  }

  private lengthOf(receiver: Receiver): Value {
    const { shape } = receiver;
    if (this.graph.changesLength(shape)) refuse(`a use of ${shape.name}, an array whose length changes`);
    const array = objectIn(receiver) as { length?: number; byteLength: number } | undefined;
    if (array !== undefined) {
      if (shape.kind === 'array') this.graph.fold(array, shape, ELEMENTS, this.dependent);
      return literal(array.length ?? array.byteLength);
    }
    return {
      type: INT,
      code: [receiver.code, load(Opcode.I32Load, HEADERS, LENGTH_OFFSET, { range: ANY_LENGTH })],
      range: ANY_LENGTH,
    };
  }

  private load(field: Field, [base, offset]: Place, array?: object): Value {
    const { type, owner } = field;
    this.use(field);
    if (type.kind === 'mixed') refuse(`a use of ${owner.name}.${field.name}, which holds values of several types`);
    if (type.kind === 'never') return { type, code: [base, TRAP] };
    if (type.kind === 'constant') return { type, code: field.name === ELEMENTS ? [base, Opcode.Drop] : NOTHING };
    const range = isWhole(type) && !isOptional(type) ? field.range : undefined;
    const isOfObject = field.name !== ELEMENTS;
    const formula = (layout: Layout): Formula | undefined => layout.formulaOf(field, array);
    const code = [base, load(loadOf(type), field, offset, { range, isOfObject, formula })];
    if (type.kind !== 'long' || type.optional) return { type, code, range };
    const low = load(Opcode.I32Load, field, offset, {
      range: range && fitsWord(range) ? range : undefined,
      isOfObject,
    });
    return { type, code, low: [base, low], range };
  }

  private use(field: Field): void {
    field.used = true;
    if (!this.graph.isFrozen) field.dependents.add(this.dependent);
  }

  /** Stops at an undefined that the field's declaration rules out, which spares every reader the test. */
  private prepareStore(field: Field, given: Value): Value {
    const { owner } = field;
    const value =
      field.isRequired && !isOptional(field.type) && given.type.kind === 'reference' ? requireDefined(given) : given;
    if (owner.isShared) refuse('an assignment to an object that belongs to a module');
    if (!field.isStoredTo && !owner.members.every((member) => canIntercept(member, field.name)))
      refuse(`an assignment to ${owner.name}.${field.name}, which is frozen or was not made with its object`);
    field.isStoredTo = true;
    this.graph.store(field, value.type);
    this.use(field);
    if (field.type.kind === 'mixed') refuse(`an assignment that gives ${owner.name}.${field.name} a second type`);
    return value;
  }

  /** Stops at an index that is out of bounds, where JavaScript would give undefined or lengthen the array. */
  private placeOfElement(receiver: Receiver, given: Value, scale: number, span = 1): Place {
    const [first, index] = hold(wholeIndex(given));
    const length = this.lengthOf(receiver);
    const [least, most] = rangeOf(index);
    let check = NOTHING;
    if (least < 0 || most + span > rangeOf(length)[0]) {
      const isWord = withRoom(index.type).kind === 'int' && most + span < 2 ** 31;
      const type = isWord ? INT : LONG;
      const isBeyond = (place: Value): Code => [
        codeAs(place, type),
        codeAs(length, type),
        isWord ? Opcode.I32GeU : Opcode.I64GeU,
        TRAP_IF,
      ];
      check = [least < 0 && span > 1 ? isBeyond(index) : NOTHING, isBeyond(binary('+', index, literal(span - 1)))];
    }
    const scaled = [first, check, codeAsWord(index), scale > 1 ? [i32(Math.log2(scale)), Opcode.I32Shl] : NOTHING];
    const array = objectIn(receiver);
    if (array !== undefined) return [scaled, (layout) => layout.dataOf(array)];
    if (receiver.shape.kind === 'array') return [[scaled, receiver.code, Opcode.I32Add], DATA_OFFSET];
    return [[scaled, dataOf(receiver), Opcode.I32Add], 0];
  }

  private readView(view: Receiver, kind: ElementKind, index: Value, scale: number): Value {
    const { type, range, bytes } = kind;
    const [base, offset] = this.placeOfElement(view, index, scale, bytes / scale);
    return {
      type,
      range,
      code: [
        base,
        load(kind.load, regionOf(view), offset, { range }),
        kind.load === Opcode.F32Load ? Opcode.F64PromoteF32 : NOTHING,
      ],
    };
  }

  private writeView(
    view: Receiver,
    { store: opcode, type, bytes }: ElementKind,
    index: Value,
    scale: number,
    value: Value,
  ): Code {
    if (view.shape.isShared) refuse('an assignment to a typed array that belongs to a module');
    const [base, offset] = this.placeOfElement(view, index, scale, bytes / scale);
    const stored = type === DOUBLE ? codeAs(requireNumber(value), DOUBLE) : codeAsWord(value);
    return [
      base,
      stored,
      opcode === Opcode.F32Store ? Opcode.F32DemoteF64 : NOTHING,
      store(opcode, regionOf(view), offset),
    ];
  }

  /** Stops at a start or an end that is out of bounds, which JavaScript would move within them. */
  private fill(array: Receiver, [value, start = literal(0), end = this.lengthOf(array)]: readonly Value[]): Code {
    const [counter, top, exit] = [new Local(WasmType.I64, true), new Label(), new Label()];
    const index = { type: LONG, code: getLocal(counter) };
    const step = [index.code, i64(1), Opcode.I64Add, setLocal(counter)];
    const test = [codeAs(binary('>=', index, end), BOOLEAN), jumpIf(exit)];
    const isNegative = [codeAs(binary('<', end, literal(0)), BOOLEAN), TRAP_IF];
    const body = loop(top, [test, this.writeElement(array, index, value), step, jump(top)]);
    return [isNegative, codeAs(wholeIndex(start), LONG), setLocal(counter), block(exit, body)];
  }

  private copy(target: Receiver, source: Receiver, given: readonly Value[]): Code {
    if (target.shape.isShared) refuse('an assignment to a typed array that belongs to a module');
    const held = given.map((value) => hold(wholeIndex(value)));
    const [to, from, end] = held.map(([, value]) => value);
    const [counting, count] = hold(binary('-', end, from));
    const outside = [
      ...[to, from, count].map((value) => binary('<', value, literal(0))),
      binary('>', end, this.lengthOf(source)),
      binary('>', binary('+', to, count), this.lengthOf(target)),
    ];
    const inBytes = (value: Value): Code => [codeAsWord(value), i32(kindOf(target.shape).bytes), Opcode.I32Mul];
    const ends = [
      [dataOf(target), inBytes(to), Opcode.I32Add],
      [dataOf(source), inBytes(from), Opcode.I32Add],
    ];
    const checks = outside.map((test) => [codeAs(test, BOOLEAN), TRAP_IF]);
    return [held.map(([first]) => first), counting, checks, ends, inBytes(count), Opcode.MemoryCopy];
  }
}

function canIntercept(object: object, name: string): boolean {
  return name === ELEMENTS
    ? !Object.isSealed(object)
    : Object.getOwnPropertyDescriptor(object, name)?.configurable === true;
}

function kindOf({ name }: ObjectShape): ElementKind {
  return ELEMENT_KINDS[name.replace(/Array$/, '')] ?? refuse(`a use of a ${name}`);
}

function describe(receiver: Receiver): string {
  const { kind, name } = receiver.shape;
  if (kind === 'opaque') return `a ${objectIn(receiver)?.constructor.name ?? 'foreign object'}`;
  return kind === 'array' ? `the array ${name}` : `a ${kind === 'typed' ? name : kind}`;
}

function placeIn(receiver: Receiver, field: Field): Place {
  const object = objectIn(receiver);
  return [object === undefined ? receiver.code : i32((layout) => layout.addressOf(object)), () => field.offset];
}

function storeIn(field: Field, [base, offset]: Place, value: Value): Code {
  return [base, codeToKeep(value, field.type), store(storeOf(field.type), field, offset, field.name !== ELEMENTS)];
}

function regionOf(view: Receiver): Late<object> {
  const object = objectIn(view);
  if (object === undefined) view.shape.isReachedByReference = true;
  return (layout) => layout.regionOf(object);
}

function dataOf(view: Receiver): Code {
  const object = objectIn(view);
  return object ? i32((layout) => layout.dataOf(object)) : [view.code, load(Opcode.I32Load, HEADERS, DATA_OFFSET)];
}

/** Stops at a fraction. */
function wholeIndex(given: Value): Value {
  const index = ignoringSign(requireNumber(given));
  if (index.type.kind === 'never' || isWhole(index.type)) return index;
  const [first, held] = hold(index);
  const [second, whole] = hold({ type: LONG, code: [codeAs(held, DOUBLE), Opcode.I64TruncateSaturating] });
  return after(
    [first, second, codeAs(binary('!==', whole, held), BOOLEAN), TRAP_IF],
    withinLimit({ ...whole, range: [-(2 ** 63), 2 ** 63] }),
  );
}
