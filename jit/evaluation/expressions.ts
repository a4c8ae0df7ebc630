/** Evaluates the expressions of one function as far as they are known, and makes code for the rest. */

import { MemoryAccess, type Receiver } from './access.js';
import { binary, negate, requireNumber } from './arithmetic.js';
import { block, getLocal, jump, jumpIf, Label, Local, NOTHING, setLocal, type Code } from '../wasm/code.js';
import { Opcode, WasmType } from '../wasm/opcodes.js';
import type { AnyFunction } from '../facts/marks.js';
import { callMathematics } from './mathematics.js';
import { refuse } from '../refusal.js';
import type { Expression } from '../facts/syntax.js';
import { INT, isOptional, isSameType, join, NEVER_TYPE, wasmTypeOf, withRoom, type Type } from '../objects/types.js';
import {
  after,
  assumeDefined,
  choose,
  codeAs,
  codeToKeep,
  effectsOf,
  hold,
  isUndefined,
  literal,
  merge,
  negation,
  NO_VALUE,
  refuseMixed,
  requireDefined,
  together,
  truthOf,
  UNREACHED,
  type Value,
} from './values.js';

/** What a function needs of the compiler that it is part of. */
export interface Callees {
  readonly access: MemoryAccess;
  /** The arguments are held. */
  call(target: AnyFunction, receiver: Value, given: readonly Value[]): Value;
  /** Calls JavaScript that is known to throw. */
  fail(target: AnyFunction, given: readonly Value[]): Value;
  /** The method or getter of that name that every such receiver has, if it is not one of their fields. */
  memberOf(receiver: Receiver, name: string): PropertyDescriptor | undefined;
}

/** The outcome of a test that jumps. */
export interface Branch {
  readonly code: Code;
  readonly jumps: boolean;
  readonly fallsThrough: boolean;
}

export class Variables {
  /** Whether a variable has outgrown the type that earlier code gave it, so that the function must be evaluated again. */
  outgrown = false;
  private readonly fixed = new Map<number, Value>();
  private readonly locals = new Map<number, Local>();

  /** `types` are those of the variables that change. They are kept from one evaluation to the next. */
  constructor(
    private readonly changing: readonly number[],
    private readonly types: Map<number, Type>,
  ) {}

  declare(variable: number, value: Value | undefined): Code {
    this.fixed.delete(variable);
    if (this.changing.includes(variable)) return value === undefined ? NOTHING : this.assign(variable, value);
    return this.fix(variable, value ?? NO_VALUE);
  }

  /** Gives it a value that will not change, even if it is one that may. */
  fix(variable: number, value: Value): Code {
    if (value.type.kind === 'mixed') refuseMixed();
    const [first, held] = hold(value);
    this.fixed.set(variable, held);
    return first;
  }

  read(variable: number): Value {
    const fixed = this.fixed.get(variable);
    if (fixed !== undefined) return fixed;
    const type = this.types.get(variable) ?? NEVER_TYPE;
    const local = this.localOf(variable);
    return type.kind === 'never' ? UNREACHED : { type, code: getLocal(local) };
  }

  assign(variable: number, value: Value): Code {
    if (value.type.kind === 'never') return value.code;
    const before = this.types.get(variable) ?? NEVER_TYPE;
    const type = join(before, withRoom(value.type));
    if (type.kind === 'mixed') refuse('a variable that holds values of several types');
    if (!isSameType(type, before) && this.locals.has(variable)) this.outgrown = true;
    this.types.set(variable, type);
    return [codeToKeep(value, type), setLocal(this.localOf(variable))];
  }

  private localOf(variable: number): Local {
    const local = this.locals.get(variable) ?? new Local(wasmTypeOf(this.types.get(variable) ?? NEVER_TYPE), true);
    this.locals.set(variable, local);
    return local;
  }
}

export class Expressions {
  private readonly access: MemoryAccess;

  constructor(
    private readonly callees: Callees,
    private readonly captured: readonly unknown[],
    private readonly variables: Variables,
  ) {
    this.access = callees.access;
  }

  evaluate(node: Expression): Value {
    const { access, variables } = this;
    switch (node.kind) {
      case 'constant':
        return access.known(node.value);
      case 'variable':
        return variables.read(node.variable);
      case 'captured':
        return access.known(this.captured[node.index]);
      case 'member':
        return access.dispatch(this.evaluate(node.object), (receiver) => this.member(receiver, node.name));
      case 'element':
        return this.withHeld([node.object, node.index], ([object, index]) =>
          access.dispatch(object, (receiver) => access.readElement(receiver, index)),
        );
      case 'call':
        return this.withHeld([node.callee, node.receiver, ...node.arguments], ([callee, receiver, ...given]) =>
          this.callValue(callee, receiver, given),
        );
      case 'method':
        return this.method(node);
      case 'negate':
        return negate(this.evaluate(node.operand));
      case 'toNumber':
        return toNumber(this.evaluate(node.operand));
      case 'not':
        return negation(this.condition(node.operand));
      case 'typeOf':
        return this.typeOf(this.evaluate(node.operand));
      case 'isUndefined':
        return isUndefined(this.evaluate(node.operand));
      case 'defined':
        return assumeDefined(this.evaluate(node.operand));
      case 'binary':
        return binary(node.operator, this.evaluate(node.left), this.evaluate(node.right));
      case 'and':
      case 'or':
        return this.logical(node.kind, this.evaluate(node.left), node.right);
      case 'sequence':
        return this.withHeld([node.left], () => this.evaluate(node.right));
      case 'instanceOf':
        return this.withHeld([node.left, node.right], ([value, target]) => this.instanceOf(value, target));
      case 'conditional':
        return this.conditional(node.test, node.yes, node.no);
      case 'bind':
        return this.withHeld([node.value], ([value]) =>
          after(variables.fix(node.variable, value), this.evaluate(node.body)),
        );
      case 'setVariable':
        return this.withHeld([node.value], ([value]) => after(variables.assign(node.variable, value), value));
      case 'setMember':
        return this.withHeld([node.object, node.value], ([object, value]) =>
          this.write(object, value, (receiver) => {
            if (this.callees.memberOf(receiver, node.name))
              refuse(`an assignment to the accessor or method ${node.name}`);
            return access.writeField(receiver, node.name, value);
          }),
        );
      case 'setElement':
        return this.withHeld([node.object, node.index, node.value], ([object, index, value]) =>
          this.write(object, value, (receiver) => access.writeElement(receiver, index, value)),
        );
      case 'fail':
        return this.withHeld(node.arguments, (given) =>
          this.callees.fail(this.captured[node.index] as AnyFunction, given),
        );
      case 'unsupported':
        return refuse(node.construct, node.line);
    }
  }

  condition(node: Expression): Value {
    if (node.kind === 'and')
      return choose(
        this.condition(node.left),
        () => this.condition(node.right),
        () => literal(false),
      );
    if (node.kind === 'or')
      return choose(
        this.condition(node.left),
        () => literal(true),
        () => this.condition(node.right),
      );
    return truthOf(this.evaluate(node));
  }

  /** Jumps to the label if the test comes out as `when`, with no Boolean made for an `&&` or `||`. */
  branch(node: Expression, when: boolean, label: Label): Branch {
    if (node.kind === 'not') return this.branch(node.operand, !when, label);
    if (node.kind === 'and' || node.kind === 'or') {
      // The left side alone either decides to jump, or decides not to.
      const decidesJump = (node.kind === 'or') === when;
      const skip = new Label();
      const left = this.branch(node.left, decidesJump ? when : !when, decidesJump ? label : skip);
      const right = left.fallsThrough
        ? this.branch(node.right, when, label)
        : { code: NOTHING, jumps: false, fallsThrough: false };
      return {
        code: block(skip, [left.code, right.code]),
        jumps: right.jumps || (decidesJump && left.jumps),
        fallsThrough: right.fallsThrough || (!decidesJump && left.jumps),
      };
    }
    const { type, code } = this.condition(node);
    if (type.kind === 'never') return { code, jumps: false, fallsThrough: false };
    if (type.kind !== 'constant')
      return { code: [code, when ? NOTHING : Opcode.I32Eqz, jumpIf(label)], jumps: true, fallsThrough: true };
    const jumps = type.value === when;
    return { code: jumps ? [code, jump(label)] : code, jumps, fallsThrough: !jumps };
  }

  /** Evaluates the nodes once each and in order, and goes on unless one of them never gives a value. */
  private withHeld(nodes: readonly Expression[], next: (held: Value[]) => Value): Value {
    let first = NOTHING;
    const values: Value[] = [];
    for (let index = 0; index < nodes.length; index++) {
      const held = hold(this.evaluate(nodes[index]));
      first = together(first, held[0]);
      if (held[1].type.kind === 'never') return after(first, UNREACHED);
      values.push(held[1]);
    }
    return after(first, next(values));
  }

  private write(object: Value, value: Value, store: (receiver: Receiver) => Code): Value {
    const stored = this.access.dispatch(object, (receiver) => after(store(receiver), NO_VALUE));
    return stored.type.kind === 'never' ? stored : after(stored.code, value);
  }

  private member(receiver: Receiver, name: string): Value {
    const member = this.callees.memberOf(receiver, name);
    if (member === undefined) return this.access.readField(receiver, name);
    return member.get ? this.callees.call(member.get, receiver, []) : this.access.known(member.value);
  }

  private method({ object, name, arguments: nodes, optional }: Expression & { kind: 'method' }): Value {
    const { access } = this;
    return access.dispatch(this.evaluate(object), (receiver) => {
      const { shape, type } = receiver;
      if (type.kind === 'constant' && (type.value === Math || type.value === Number)) {
        // The arguments are not held, so that rounding can see a quotient.
        const given = nodes.map((node) => this.evaluate(node));
        return callMathematics(Reflect.get(type.value, name), given) ?? refuse(`a call of ${name}`);
      }
      if (shape.kind !== 'object') return this.withHeld(nodes, (given) => access.callBuiltIn(receiver, name, given));
      const [first, callee] = hold(this.member(receiver, name));
      const call = (): Value => this.withHeld(nodes, (given) => this.callValue(callee, receiver, given));
      return after(first, optional ? choose(isUndefined(callee), () => NO_VALUE, call) : call());
    });
  }

  private callValue(callee: Value, receiver: Value, given: readonly Value[]): Value {
    return this.access.dispatch(callee, ({ type }) => {
      if (type.kind !== 'constant' || typeof type.value !== 'function')
        refuse('a call of something that is no known function');
      if (type.value === Number && given.length === 1) return toNumber(given[0]);
      if (type.value === Boolean && given.length === 1) return truthOf(given[0]);
      return this.callees.call(type.value, receiver, given);
    });
  }

  private instanceOf(value: Value, { type }: Value): Value {
    const prototype: unknown = type.kind === 'constant' ? (type.value as AnyFunction).prototype : undefined;
    const test = ({ shape }: Receiver): Value =>
      prototype === undefined || shape.kind !== 'object'
        ? refuse('an instanceof of an unknown class')
        : literal(shape.prototype === prototype || Object.prototype.isPrototypeOf.call(prototype, shape.prototype));
    return choose(
      isUndefined(value),
      () => literal(false),
      () => this.access.dispatch(assumeDefined(value), test),
    );
  }

  private logical(kind: 'and' | 'or', left: Value, right: Expression): Value {
    const [first, held] = hold(left);
    const other = (): Value => this.evaluate(right);
    const isBoolean = held.type.kind === 'boolean' && !held.type.optional;
    const ifTrue = (): Value => (isBoolean ? literal(true) : assumeDefined(held));
    const ifFalse = (): Value => (isBoolean ? literal(false) : held.type.kind === 'reference' ? NO_VALUE : held);
    return after(first, kind === 'and' ? choose(truthOf(held), other, ifFalse) : choose(truthOf(held), ifTrue, other));
  }

  private conditional(test: Expression, yesNode: Expression, noNode: Expression): Value {
    const [otherwise, end] = [new Label(), new Label()];
    const { code, jumps, fallsThrough } = this.branch(test, false, otherwise);
    if (!jumps && !fallsThrough) return after(code, UNREACHED);
    if (!jumps || !fallsThrough) return after(block(otherwise, code), this.evaluate(jumps ? noNode : yesNode));
    const [yes, no] = [this.evaluate(yesNode), this.evaluate(noNode)];
    return merge(yes, no, (type) => {
      const ifTrue = block(otherwise, [code, codeAs(yes, type), jump(end)]);
      return block(end, [ifTrue, codeAs(no, type)], wasmTypeOf(type));
    });
  }

  private typeOf(value: Value): Value {
    const { type } = value;
    if (type.kind === 'constant') return after(value.code, this.access.known(typeof type.value));
    if (isOptional(type) || type.kind === 'reference' || wasmTypeOf(type) === WasmType.Void) refuse('a use of typeof');
    return after(effectsOf(value), this.access.known(type.kind === 'boolean' ? 'boolean' : 'number'));
  }
}

function toNumber(given: Value): Value {
  const value = requireDefined(given);
  const { type, code } = value;
  if (type.kind === 'constant') return literal(Number(type.value), code);
  return type.kind === 'boolean' ? { type: INT, code, range: [0, 1] } : requireNumber(value);
}
