/** Makes the code of one function's statements, leaving out all that cannot be reached. */

import { binary } from './arithmetic.js';
import { block, i64, jump, jumpIf, jumpTable, Label, loop, NOTHING, RETURN, type Code } from '../wasm/code.js';
import { Opcode } from '../wasm/opcodes.js';
import { Expressions, Variables } from './expressions.js';
import { refuse } from '../refusal.js';
import type { Expression, Loop, Statement, Switch } from '../facts/syntax.js';
import { BOOLEAN, INT, isWhole } from '../objects/types.js';
import { codeAs, effectsOf, hold, literal, NO_VALUE, numberIn, type Value } from './values.js';

/** A counted loop with no more turns than this is written out, so that `members[index]` is a known object in each. */
const MOST_UNROLLED_TURNS = 4;
const MOST_TABLE_ENTRIES = 512;

/** A `return`. Its code is filled in once the function's result type is known. */
export interface Exit {
  readonly value: Value;
  readonly code: Code[];
}

export class Statements {
  readonly exits: Exit[] = [];
  private reachable = true;
  private breakTo = new Label();
  private continueTo = new Label();
  private cases: readonly Label[] = [];

  constructor(
    private readonly expressions: Expressions,
    private readonly variables: Variables,
  ) {}

  body(node: Statement): Code {
    const code = this.statement(node);
    return this.reachable ? [code, this.leave(NO_VALUE)] : code;
  }

  private statement(node: Statement): Code {
    switch (node.kind) {
      case 'block':
        return this.sequence(node.body);
      case 'declare':
        return this.variables.declare(node.variable, node.value && this.evaluate(node.value));
      case 'evaluate':
        return effectsOf(this.evaluate(node.value));
      case 'return':
        return this.returning(node.value);
      case 'if':
        return this.branching(
          node.test,
          () => this.statement(node.yes),
          () => (node.no ? this.statement(node.no) : NOTHING),
        );
      case 'break':
      case 'continue':
        this.reachable = false;
        return jump(node.kind === 'break' ? this.breakTo : this.continueTo);
      case 'skipTo':
        this.reachable = false;
        return jump(this.cases[node.index]);
      case 'loop':
        return this.unrolled(node) ?? this.loop(node);
      case 'switch':
        return this.switch(node);
    }
  }

  private evaluate(node: Expression): Value {
    const value = this.expressions.evaluate(node);
    if (value.type.kind === 'never') this.reachable = false;
    return value;
  }

  private sequence(nodes: readonly Statement[]): Code {
    const parts: Code[] = [];
    for (let index = 0; index < nodes.length && this.reachable; index++) {
      const code = this.statement(nodes[index]);
      if (code !== NOTHING) parts.push(code);
    }
    return parts.length > 1 ? parts : (parts[0] ?? NOTHING);
  }

  private leave(value: Value): Code {
    const exit = { value, code: [] };
    this.exits.push(exit);
    this.reachable = false;
    return [exit.code, RETURN];
  }

  private returning(node: Expression): Code {
    if (node.kind !== 'conditional') return this.leave(this.expressions.evaluate(node));
    return this.branching(
      node.test,
      () => this.returning(node.yes),
      () => this.returning(node.no),
    );
  }

  private branching(test: Expression, makeYes: () => Code, makeNo: () => Code): Code {
    const [otherwise, end] = [new Label(), new Label()];
    const { code, jumps, fallsThrough } = this.expressions.branch(test, false, otherwise);
    this.reachable = fallsThrough;
    const yes = fallsThrough ? makeYes() : NOTHING;
    const yesGoesOn = this.reachable;
    this.reachable = jumps;
    const no = jumps ? makeNo() : NOTHING;
    this.reachable ||= yesGoesOn;
    const ifTrue = block(otherwise, [code, yes, no !== NOTHING && yesGoesOn ? jump(end) : NOTHING]);
    return block(end, [ifTrue, no]);
  }

  private turn(body: Statement, exit: Label): Code {
    const { breakTo, continueTo } = this;
    const next = new Label();
    [this.breakTo, this.continueTo] = [exit, next];
    const code = this.statement(body);
    [this.breakTo, this.continueTo] = [breakTo, continueTo];
    if (next.isTarget) this.reachable = true;
    return block(next, code);
  }

  private test(test: Expression, exit: Label): Code {
    if (!this.reachable) return NOTHING;
    const { code, fallsThrough } = this.expressions.branch(test, false, exit);
    this.reachable = fallsThrough;
    return code;
  }

  private loop({ test, testsFirst, body, update, counter }: Loop): Code {
    const [exit, top] = [new Label(), new Label()];
    const start = counter ? this.variables.declare(counter.variable, this.evaluate(counter.start)) : NOTHING;
    const code = [testsFirst ? this.test(test, exit) : NOTHING];
    if (this.reachable) code.push(this.turn(body, exit));
    if (this.reachable) code.push(effectsOf(this.evaluate(update)));
    if (!testsFirst) code.push(this.test(test, exit));
    if (this.reachable) code.push(jump(top));
    this.reachable = exit.isTarget;
    return [start, block(exit, loop(top, code))];
  }

  /** Undefined unless the loop is sure to end within a few turns. */
  private unrolled({ test, body, counter }: Loop): Code | undefined {
    const start = counter && this.expressions.evaluate(counter.start);
    const first = start && numberIn(start);
    if (counter === undefined || start === undefined || first === undefined) return undefined;
    const enter = (turn: number): Code => this.variables.fix(counter.variable, literal(first + turn * counter.step));
    let bound = test;
    while (bound.kind === 'and') bound = bound.left;
    let turns = 0;
    for (; ; turns++) {
      enter(turns);
      const { type } = this.expressions.condition(bound);
      if (type.kind !== 'constant' || turns > MOST_UNROLLED_TURNS) return undefined;
      if (!type.value) break;
    }
    const exit = new Label();
    const code = [start.code];
    for (let turn = 0; turn <= turns && this.reachable; turn++) {
      code.push(enter(turn), this.test(test, exit));
      if (this.reachable) code.push(this.turn(body, exit));
    }
    this.reachable = exit.isTarget;
    return block(exit, code);
  }

  private switch({ subject, cases }: Switch): Code {
    const [first, value] = hold(this.evaluate(subject));
    if (!this.reachable) return first;
    const exit = new Label();
    const labels = cases.map(() => new Label());
    const otherwise = labels[cases.findIndex(({ test }) => test === undefined)] ?? exit;
    const known = numberIn(value);
    const tests: [Value, Label][] = [];
    cases.forEach(({ test }, index) => {
      if (test === undefined || (known !== undefined && test.kind === 'constant' && test.value !== known)) return;
      const wanted = this.expressions.evaluate(test);
      if (wanted.type.kind !== 'constant' || wanted.code !== NOTHING) refuse('a case that is no constant');
      tests.push([wanted, labels[index]]);
    });
    let code = dispatchOn(value, tests, otherwise);
    const { breakTo, cases: outer } = this;
    this.breakTo = exit;
    this.cases = labels;
    this.reachable = false;
    cases.forEach(({ body }, index) => {
      if (labels[index].isTarget) this.reachable = true;
      if (this.reachable) code = [block(labels[index], code), this.sequence(body)];
    });
    this.breakTo = breakTo;
    this.cases = outer;
    if (exit.isTarget) this.reachable = true;
    return [first, block(exit, code)];
  }
}

function dispatchOn(value: Value, tests: readonly (readonly [Value, Label])[], otherwise: Label): Code {
  const { type } = value;
  if (type.kind === 'constant')
    return jump(
      tests.find(([test]) => test.type.kind === 'constant' && test.type.value === type.value)?.[1] ?? otherwise,
    );
  const numbers = tests.map(([test]) => numberIn(test) ?? NaN);
  const isDense = numbers.every((number) => Number.isInteger(number) && number >= 0 && number < MOST_TABLE_ENTRIES);
  if (!isDense || !isWhole(type) || numbers.length < 3) {
    const comparisons = tests.map(([test, label]) => [codeAs(binary('===', value, test), BOOLEAN), jumpIf(label)]);
    return [comparisons, jump(otherwise)];
  }
  const size = Math.max(...numbers) + 1;
  const targets = Array.from({ length: size }, (_, number) => tests[numbers.indexOf(number)]?.[1] ?? otherwise);
  const beyond = type.kind === 'long' ? [value.code, i64(size), Opcode.I64GeU, jumpIf(otherwise)] : NOTHING;
  return [beyond, codeAs(value, INT), jumpTable([...targets, otherwise])];
}
