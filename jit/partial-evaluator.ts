/**
 * Makes a version of each function for each combination of constants and types that it is called with, starting from the
 * entry points. What it assumes of the objects may prove too narrow further on, so it goes round until nothing changes.
 */

import { join } from './types.js';
import { MemoryAccess, type Receiver } from './access.js';
import {
  getLocal,
  I64_TRUNCATE_SATURATING,
  NOTHING,
  Opcode,
  RETURN,
  TRAP,
  WasmType,
  type Code,
  type Local,
  type WasmFunction,
} from './code.js';
import { Expressions, Variables, type Callees } from './expressions.js';
import { markOf, type AnyFunction } from './marks.js';
import { callMathematics } from './mathematics.js';
import { ObjectGraph } from './object-graph.js';
import { Refusal, refuse } from './refusal.js';
import { Sources, type Source } from './sources.js';
import { Statements, type Exit } from './statements.js';
import {
  isOptional,
  isSameType,
  isWhole,
  losesSign,
  NEVER_TYPE,
  wasmTypeOf,
  widened,
  type ObjectShape,
  type Type,
} from './types.js';
import { codeAs, codeToKeep, NO_VALUE, rangeOf, refuseMixed, type Interval, type Value } from './values.js';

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
  /** The last pass that evaluated it. */
  pass = 0;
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

  constructor(
    private readonly graph: ObjectGraph,
    private readonly sources: Sources,
  ) {
    this.access = new MemoryAccess(graph);
  }

  /** Calls `evaluate` until a whole pass has relied on nothing that was widened during it, and gives its last result. */
  settle<Result>(evaluate: () => Result): Result {
    const { graph } = this;
    for (;;) {
      if (++this.pass > MOST_PASSES) refuse('types that do not settle');
      graph.changed = false;
      graph.foldedFields.clear();
      graph.foldedArrays.clear();
      const result = evaluate();
      if (!graph.changed) return result;
    }
  }

  call(target: AnyFunction, receiver: Value, given: readonly Value[]): Value {
    const mark = markOf(target);
    if (mark !== undefined && 'method' in mark) return this.call(mark.method, this.access.known(mark.receiver), given);
    const source = this.sources.sourceOf(target);
    if (source === undefined)
      return (
        callMathematics(target, given) ??
        refuse(`a call of ${target.name || 'a closure'}, which the build has not seen`)
      );
    const { name, cold, compiledAs, parameters } = source.syntax;
    if (cold !== undefined) return callOut(name, target, [receiver, ...given], this.graph.typeOf(cold));
    if (compiledAs !== undefined)
      return this.access.dispatch(receiver, (each) => this.call(this.memberOf(each, compiledAs)?.value, each, given));

    const values = [receiver, ...Array.from({ length: parameters }, (_, index) => given[index] ?? NO_VALUE)];
    const version = this.versionOf(source, values);
    if (version.isBeingEvaluated) version.isRecursive = true;
    else if (version.pass !== this.pass) this.evaluate(version);
    const { resultType: type, types, range } = version;
    if (version.isEmpty) return { type, code: NOTHING };
    const passing = values.map((value, index) => codeToKeep(value, types[index]));
    return { type, range, code: [passing, { node: 'call', callee: version }, type.kind === 'never' ? TRAP : NOTHING] };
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
    const keepsNumbers = isSmall && (versions.size < MOST_VERSIONS_BY_NUMBER || versions.has(this.keyOf(exact)));
    const types = keepsNumbers ? exact : exact.map((type) => (isWhole(type) ? widened(type) : type));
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

  private evaluate(version: Version): void {
    const { syntax } = version.source;
    version.pass = this.pass;
    version.isBeingEvaluated = true;
    version.isRecursive = version.isEmpty = false;
    version.range = undefined;
    try {
      if (++this.depth > MOST_DEPTH) refuse('calls that nest too deeply');
      this.finish(version, this.evaluateBody(version));
    } catch (error) {
      if (error instanceof Refusal) error.path.push(`${syntax.name} (${syntax.file})`);
      throw error;
    }
    this.depth--;
    version.isBeingEvaluated = false;
  }

  private evaluateBody(version: Version): readonly Exit[] {
    const { syntax, captured } = version.source;
    for (;;) {
      const variables = new Variables(syntax.changing, version.variableTypes);
      const statements = new Statements(new Expressions(this, captured, variables), variables);
      const locals = version.types.map((type) => ({ type: wasmTypeOf(type) }));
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
    if (isWhole(type) && !version.isRecursive)
      version.range = [Math.min(...ranges.map(([least]) => least)), Math.max(...ranges.map(([, most]) => most))];
    for (const { value, code } of exits) code.push(version.range ? codeAs(value, type) : codeToKeep(value, type));
    version.resultType = type;
    version.result = wasmTypeOf(type);
    version.isEmpty = type.kind === 'constant' && !version.isRecursive && doesNothing(version.body);
  }
}

/** A closure that stands for a method of the same object counts as that method. */
function memberIn(object: object, { ancestry }: ObjectShape, name: string): PropertyDescriptor | undefined {
  const own = Object.getOwnPropertyDescriptor(object, name);
  const mark = typeof own?.value === 'function' ? markOf(own.value) : undefined;
  if (mark !== undefined && 'method' in mark && mark.receiver === object) return { value: mark.method };
  if (own !== undefined || ancestry.length === 0) return own?.get ? own : undefined;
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

function callOut(name: string, target: AnyFunction, values: readonly Value[], result: Type): Value {
  const types = values.map(({ type }) => (type.kind === 'mixed' ? refuseMixed() : type));
  const parameters = types.map(crossingTypeOf).filter((type) => type !== WasmType.Void);
  const link: CallOut = { name, target, types, result };
  const passing = values.map(({ type, code }) => [code, type.kind === 'long' ? Opcode.F64ConvertI64S : NOTHING]);
  const arrival = result.kind === 'long' ? I64_TRUNCATE_SATURATING : result.kind === 'never' ? TRAP : NOTHING;
  return {
    type: result,
    code: [passing, { node: 'import', target: { parameters, result: crossingTypeOf(result), link } }, arrival],
  };
}
