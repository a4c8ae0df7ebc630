/**
 * Makes a version of each function for each combination of constants and types that it is called with, starting from the
 * entry points. What it assumes of the objects may prove too narrow further on, so it goes round until nothing changes.
 */

import { MemoryAccess, type Receiver } from './access.js';
import { callRoutine } from '../routines.js';
import {
  call,
  getLocal,
  Local,
  NOTHING,
  RETURN,
  TRAP,
  type Code,
  type Interval,
  type WasmFunction,
} from '../wasm/code.js';
import { Opcode, WasmType } from '../wasm/opcodes.js';
import { Expressions, Variables, type Callees } from './expressions.js';
import { markOf, type AnyFunction } from '../facts/marks.js';
import { callMathematics } from './mathematics.js';
import { isIntercepted } from '../objects/interception.js';
import { ObjectGraph } from '../objects/object-graph.js';
import { Refusal, refuse } from '../refusal.js';
import { Sources, type Source } from '../facts/sources.js';
import { Statements, type Exit } from './statements.js';
import {
  INT,
  isOptional,
  isSameType,
  isWhole,
  join,
  losesSign,
  NEVER_TYPE,
  wasmTypeOf,
  widened,
  withRoom,
  type ObjectShape,
  type Type,
} from '../objects/types.js';
import { codeAs, codeAsWord, codeToKeep, hullOf, NO_VALUE, rangeOf, refuseMixed, type Value } from './values.js';

/** A function with more nodes than this is not copied for each number that it is given. */
const SMALL_FUNCTION = 70;
const MOST_VERSIONS_BY_NUMBER = 16;
const MOST_PASSES = 30;
const MOST_DEPTH = 150;

/** A call from compiled code to JavaScript. The first of the types is the receiver's. */
export interface CallOut {
  readonly name: string;
  readonly target: AnyFunction;
  readonly types: readonly Type[];
  readonly result: Type;
}

class Version implements WasmFunction {
  parameters: Local[] = [];
  result = WasmType.Void;
  body = NOTHING;
  resultType = NEVER_TYPE;
  /** For a whole number. A function that calls itself has none. */
  range: Interval | undefined = undefined;
  readonly variableTypes = new Map<number, Type>();
  /** The last pass that brought it up to date, and the graph's epoch when it was last evaluated. */
  pass = 0;
  epoch = -1;
  isStale = false;
  /** Counts the changes in what its callers know of it. */
  revision = 0;
  /** Each with its revision when it was called. */
  readonly callees = new Map<Version, number>();
  isBeingEvaluated = false;
  isRecursive = false;
  /** Whether it does nothing but give a constant. */
  isEmpty = false;

  constructor(
    readonly name: string,
    readonly source: Source,
    readonly types: readonly Type[],
  ) {}
}

export class PartialEvaluator implements Callees {
  readonly access: MemoryAccess;
  private readonly versions = new Map<Source, Map<string, Version>>();
  private readonly constantNumbers = new Map<unknown, number>();
  private readonly members = new Map<ObjectShape, Map<string, PropertyDescriptor | undefined>>();
  private pass = 0;
  private depth = 0;
  private caller: Version | undefined = undefined;

  /** With `keepsEveryNumber`, a function of any size is copied for each number that it is given. */
  constructor(
    private readonly graph: ObjectGraph,
    private readonly sources: Sources,
    private readonly keepsEveryNumber = false,
  ) {
    this.access = new MemoryAccess(graph);
  }

  /** Calls `evaluate` until a whole pass has relied on nothing that was widened during it, and gives its last result. */
  settle<Result>(evaluate: () => Result): Result {
    const { graph } = this;
    for (;;) {
      if (++this.pass > MOST_PASSES) refuse('types that do not settle');
      graph.changed = false;
      const result = evaluate();
      if (!graph.changed) return result;
    }
  }

  call(target: AnyFunction, receiver: Value, given: readonly Value[]): Value {
    const mark = markOf(target);
    if (mark !== undefined && 'method' in mark) return this.call(mark.method, this.access.known(mark.receiver), given);
    if (target === callRoutine) return routineCall(given);
    const source = this.sources.sourceOf(target);
    if (source === undefined)
      return (
        callMathematics(target, given) ??
        refuse(`a call of ${target.name || 'a closure'}, which is no part of a plugin`)
      );
    const { name, cold, compiledAs } = source.syntax;
    if (cold !== undefined) return callOut(name, target, [receiver, ...given], this.graph.typeOf(cold));
    if (compiledAs !== undefined)
      return this.access.dispatch(receiver, (each) => this.call(this.memberOf(each, compiledAs)?.value, each, given));
    return this.callSource(source, receiver, given);
  }

  callSource(source: Source, receiver: Value, given: readonly Value[]): Value {
    const values = [receiver];
    for (let index = 0; index < source.syntax.parameters; index++) values.push(given[index] ?? NO_VALUE);
    const version = this.versionOf(source, values);
    this.update(version);
    this.caller?.callees.set(version, version.revision);
    const { resultType: type, types } = version;
    const range = version.isRecursive ? undefined : version.range;
    if (version.isEmpty) return { type, code: NOTHING };
    const passing = values.map((value, index) => codeToKeep(value, types[index]));
    return { type, range, code: [passing, call(version), type.kind === 'never' ? TRAP : NOTHING] };
  }

  fail(target: AnyFunction, given: readonly Value[]): Value {
    return callOut('a failure', target, given, NEVER_TYPE);
  }

  memberOf({ type, shape }: Receiver, name: string): PropertyDescriptor | undefined {
    if (shape.kind !== 'object') return undefined;
    if (type.kind === 'constant') return memberIn(type.value as object, shape, name);
    const known = this.members.get(shape) ?? new Map<string, PropertyDescriptor | undefined>();
    this.members.set(shape, known);
    if (!known.has(name)) {
      const inherited = memberIn(Object.create(shape.prototype), shape, name);
      const others = shape.members.map((object) => memberIn(object, shape, name));
      const agree = others.every((other) => other?.get === inherited?.get && other?.value === inherited?.value);
      if (!agree) refuse(`a use of .${name}, which objects of one shape define differently`);
      known.set(name, inherited);
    }
    return known.get(name);
  }

  private versionOf(source: Source, values: readonly Value[]): Version {
    const versions = this.versions.get(source) ?? new Map<string, Version>();
    this.versions.set(source, versions);
    const exact = values.map(({ type }) => (type.kind === 'mixed' ? refuseMixed() : type));
    const isSmall = source.syntax.size <= SMALL_FUNCTION;
    const keepsNumbers =
      this.keepsEveryNumber ||
      (isSmall && (versions.size < MOST_VERSIONS_BY_NUMBER || versions.has(this.keyOf(exact))));
    const types = keepsNumbers
      ? exact
      : exact.map((type, index) =>
          !isWhole(type) ? type : source.syntax.words?.includes(index) ? withRoom(type) : widened(type),
        );
    const key = this.keyOf(types);
    const version = versions.get(key) ?? new Version(source.syntax.name, source, types);
    versions.set(key, version);
    return version;
  }

  private keyOf(types: readonly Type[]): string {
    let key = '';
    for (const type of types) {
      if (type.kind === 'constant') {
        // A map takes the two zeros for one.
        const value = Object.is(type.value, -0) ? '\0-0' : type.value;
        if (!this.constantNumbers.has(value)) this.constantNumbers.set(value, this.constantNumbers.size);
        key += ` #${this.constantNumbers.get(value)}`;
      } else {
        key += ` ${type.kind}${isOptional(type) ? '?' : ''}${losesSign(type) ? '-' : ''}`;
        if (type.kind === 'reference') key += type.shapes.map(({ id }) => id).join();
      }
    }
    return key;
  }

  /** Evaluates it, unless nothing that it relied on has changed. */
  private update(version: Version): void {
    if (version.isBeingEvaluated) version.isRecursive = true;
    if (version.pass === this.pass) return;
    const { syntax } = version.source;
    version.pass = this.pass;
    version.isBeingEvaluated = true;
    try {
      if (++this.depth > MOST_DEPTH) refuse('calls that nest too deeply');
      if (!this.isCurrent(version)) this.evaluate(version);
    } catch (error) {
      if (error instanceof Refusal) error.path.push(`${syntax.name} (${syntax.file})`);
      throw error;
    }
    this.depth--;
    version.isBeingEvaluated = false;
  }

  private isCurrent(version: Version): boolean {
    for (const [callee, revision] of version.callees) {
      if (version.isStale || version.epoch !== this.graph.epoch) break;
      this.update(callee);
      if (callee.revision !== revision) return false;
    }
    return !version.isStale && version.epoch === this.graph.epoch;
  }

  private evaluate(version: Version): void {
    const { caller, access } = this;
    const { dependent } = access;
    this.caller = access.dependent = version;
    version.epoch = this.graph.epoch;
    version.isStale = false;
    version.callees.clear();
    this.finish(version, this.evaluateBody(version));
    this.caller = caller;
    access.dependent = dependent;
  }

  private evaluateBody(version: Version): readonly Exit[] {
    const { syntax, captured } = version.source;
    for (;;) {
      const variables = new Variables(syntax.changing, version.variableTypes);
      const statements = new Statements(new Expressions(this, captured, variables), variables);
      const locals = version.types.map((type) => new Local(wasmTypeOf(type)));
      const entry = version.types.map((type, index) => {
        const hasRoom = locals[index].type !== WasmType.Void;
        return variables.declare(
          index,
          hasRoom ? { type, code: getLocal(locals[index]), isHeld: true } : { type, code: NOTHING },
        );
      });
      version.parameters = locals.filter(({ type }) => type !== WasmType.Void);
      version.body = [entry, statements.body(syntax.body)];
      if (!variables.outgrown) return statements.exits;
    }
  }

  /** A function that calls itself was assumed to give what it gave in the last pass. */
  private finish(version: Version, exits: readonly Exit[]): void {
    const assumed = version.isRecursive ? version.resultType : NEVER_TYPE;
    const type = exits.reduce((joined, { value }) => join(joined, value.type), assumed);
    if (version.isRecursive && !isSameType(type, assumed)) this.graph.changed = true;
    const ranges = exits.filter(({ value }) => isWhole(value.type)).map(({ value }) => rangeOf(value));
    const range = isWhole(type) && !version.isRecursive ? hullOf(ranges) : undefined;
    for (const { value, code } of exits) code.push(range ? codeAs(value, type) : codeToKeep(value, type));
    const isEmpty = type.kind === 'constant' && !version.isRecursive && doesNothing(version.body);
    if (!isSameType(type, version.resultType) || String(range) !== String(version.range) || isEmpty !== version.isEmpty)
      version.revision++;
    Object.assign(version, { resultType: type, result: wasmTypeOf(type), range, isEmpty });
  }
}

/** A closure that stands for a method of the same object counts as that method. */
function memberIn(object: object, { ancestry }: ObjectShape, name: string): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(object, name);
  const mark = typeof own?.value === 'function' ? markOf(own.value) : undefined;
  if (mark !== undefined && 'method' in mark && mark.receiver === object) return { value: mark.method };
  if (own !== undefined || ancestry.length === 0) return own?.get && !isIntercepted(own) ? own : undefined;
  for (let link = Object.getPrototypeOf(object); link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    const inherited = Object.getOwnPropertyDescriptor(link, name);
    if (inherited !== undefined) return inherited;
  }
  return undefined;
}

function doesNothing(code: Code): boolean {
  return Array.isArray(code) ? code.every(doesNothing) : code === RETURN;
}

/** Longs cross as doubles, which hold them exactly and need no `bigint`. */
export function crossingTypeOf(type: Type): WasmType {
  return type.kind === 'long' ? WasmType.F64 : wasmTypeOf(type);
}

function routineCall(given: readonly Value[]): Value {
  const target = { parameters: given.map(() => WasmType.I32), result: WasmType.I32, link: undefined };
  return { type: INT, code: [given.map(codeAsWord), { node: 'import', target }] };
}

function callOut(name: string, target: AnyFunction, values: readonly Value[], result: Type): Value {
  const types = values.map(({ type }) => (type.kind === 'mixed' ? refuseMixed() : type));
  const parameters = types.map(crossingTypeOf).filter((type) => type !== WasmType.Void);
  const link: CallOut = { name, target, types, result };
  const passing = values.map(({ type, code }) => [code, type.kind === 'long' ? Opcode.F64ConvertI64S : NOTHING]);
  const arrival = result.kind === 'long' ? Opcode.I64TruncateSaturating : result.kind === 'never' ? TRAP : NOTHING;
  return {
    type: result,
    code: [passing, { node: 'import', target: { parameters, result: crossingTypeOf(result), link } }, arrival],
  };
}
