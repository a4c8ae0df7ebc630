/** Turns the expressions of one function into those of facts/syntax.ts. What is outside the subset becomes `unsupported`. */
import ts from 'typescript';
import type { BinaryOperator, Expression } from '../facts/syntax.js';
import {
  assignedSymbolsIn,
  freeVariablesOf,
  isAssignment,
  isWithin,
  originOf,
  stepOf,
  symbolOf,
  type Assignments,
} from './variables.js';

const { SyntaxKind } = ts;
const OPERATORS = new Set('+ - * / % ** & | ^ << >> >>> === !== < > <= >='.split(' '));
const SEQUELS = { '&&': 'and', '||': 'or', ',': 'sequence', instanceof: 'instanceOf' } as const;
const PREFIXES = { '-': 'negate', '+': 'toNumber', '!': 'not' } as const;

export const UNDEFINED: Expression = { kind: 'constant' };
export const constant = (value: number | boolean | string): Expression => ({ kind: 'constant', value });
export const read = (variable: number): Expression => ({ kind: 'variable', variable });

export function binary(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return { kind: 'binary', operator, left, right };
}

function conditional(test: Expression, yes: Expression, no: Expression): Expression {
  return { kind: 'conditional', test, yes, no };
}

export interface Context {
  readonly checker: ts.TypeChecker;
  /** The value that an expression always has, if that is known. */
  constantOf(node: ts.Node): number | string | undefined;
  /** Its text as it is to be run. */
  textOf(node: ts.Node): string;
  /** Gives the place of some source text in the list of what the function has captured, or undefined if it cannot be had. */
  capture(text: string): number | undefined;
}

type Continuation = (value: Expression) => Expression;

export class ExpressionLowering {
  /** The variables that are assigned after their declaration. */
  readonly changing = new Set<number>();
  readonly assigned: Assignments;
  private readonly variables = new Map<ts.Symbol | undefined, number>();
  private readonly checker: ts.TypeChecker;
  private count: number;

  constructor(
    private readonly declaration: ts.FunctionLikeDeclaration,
    private readonly context: Context,
  ) {
    this.checker = context.checker;
    this.assigned = assignedSymbolsIn(declaration.getSourceFile(), context.checker);
    this.count = 1 + declaration.parameters.length;
  }

  newVariable(): number {
    return this.count++;
  }

  variableOf(symbol: ts.Symbol | undefined): number {
    const variable = this.variables.get(symbol) ?? this.newVariable();
    this.variables.set(symbol, variable);
    if (this.assigned.has(symbol)) this.changing.add(variable);
    return variable;
  }

  unsupported(node: ts.Node, construct = nameOfKind(node)): Expression {
    const { line } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    return { kind: 'unsupported', construct, line: line + 1 };
  }

  orElse(value: Expression, otherwise: Expression): Expression {
    return this.ifDefined(value, (defined) => defined, otherwise);
  }

  /** A `throw`, or a call that never returns. It stays in JavaScript, as a function of the variables that it names. */
  failure(node: ts.Node): Expression {
    const { symbols, usesThis } = freeVariablesOf(node, this.checker);
    const own = symbols.filter((symbol) => isWithin(symbol.valueDeclaration, this.declaration));
    const text = `function (${own.map(({ name }) => name).join(', ')}) { ${this.context.textOf(node)} }`;
    const given = [usesThis ? this.receiver(node) : UNDEFINED, ...own.map((symbol) => read(this.variableOf(symbol)))];
    return { kind: 'fail', index: this.context.capture(text) as number, arguments: given };
  }

  lower(node: ts.Node): Expression {
    const value = this.context.constantOf(node);
    if (value !== undefined && !Object.is(value, -0)) return constant(value);
    if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword)
      return constant(node.kind === SyntaxKind.TrueKeyword);
    if (node.kind === SyntaxKind.ThisKeyword) return this.receiver(node);
    if (ts.isStringLiteralLike(node)) return constant(node.text);
    if (ts.isIdentifier(node)) return this.identifier(node);
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return this.lower(node.expression);
    if (isLink(node)) return this.chain(node, (whole) => whole);
    if (ts.isConditionalExpression(node))
      return conditional(this.lower(node.condition), this.lower(node.whenTrue), this.lower(node.whenFalse));
    if (ts.isVoidExpression(node)) return { kind: 'sequence', left: this.lower(node.expression), right: UNDEFINED };
    if (ts.isTypeOfExpression(node)) return { kind: 'typeOf', operand: this.lower(node.expression) };
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return this.unary(node);
    return ts.isBinaryExpression(node) ? this.binary(node) : this.unsupported(node);
  }

  /** Evaluates once, for use in `body`. */
  private bind(value: Expression, body: Continuation): Expression {
    if (value.kind === 'captured' || value.kind === 'constant') return body(value);
    const variable = this.newVariable();
    return { kind: 'bind', variable, value, body: body(read(variable)) };
  }

  private ifDefined(value: Expression, next: Continuation, otherwise = UNDEFINED): Expression {
    return this.bind(value, (operand) =>
      conditional({ kind: 'isUndefined', operand }, otherwise, next({ kind: 'defined', operand })),
    );
  }

  private captured(node: ts.Node, text: string, construct = `a use of ${text}`): Expression {
    const index = this.context.capture(text);
    return index === undefined ? this.unsupported(node, construct) : { kind: 'captured', index };
  }

  private receiver(node: ts.Node): Expression {
    if (!ts.isArrowFunction(this.declaration)) return read(0);
    return this.captured(node, 'this', 'a use of this in an arrow function, in place of a constant that holds it');
  }

  private identifier(node: ts.Identifier): Expression {
    const { text } = node;
    const symbol = symbolOf(node, this.checker);
    if (text === 'undefined' && !symbol?.valueDeclaration) return UNDEFINED;
    if (text === 'arguments') return this.unsupported(node, `a use of ${text}`);
    if (isWithin(symbol?.valueDeclaration, this.declaration) && symbol?.valueDeclaration !== this.declaration) {
      if (this.variables.has(symbol)) return read(this.variableOf(symbol));
      return this.unsupported(node, `a use of ${text}, which it cannot declare`);
    }
    const original = originOf(symbol, this.checker);
    const home = original?.valueDeclaration?.getSourceFile();
    if (home && !home.isDeclarationFile && assignedSymbolsIn(home, this.checker).has(original))
      return this.unsupported(node, `a use of ${text}, a variable outside it that changes`);
    return this.captured(node, text);
  }

  /** `rest` is what follows in an optional chain, all of which is skipped if a link is undefined. */
  private chain(node: Link, rest: Continuation): Expression {
    const from = (inner: ts.Node, isOptional: unknown, next: Continuation): Expression => {
      const guarded: Continuation = (object) => (isOptional ? this.ifDefined(object, next) : next(object));
      return ts.isOptionalChain(inner) ? this.chain(inner, guarded) : guarded(this.lower(inner));
    };
    if (ts.isNonNullExpression(node)) return from(node.expression, false, rest);
    const { expression: inner, questionDotToken } = node;
    if (ts.isPropertyAccessExpression(node)) {
      if (ts.isPrivateIdentifier(node.name)) return this.unsupported(node.name);
      return from(inner, questionDotToken, (object) => rest({ kind: 'member', object, name: node.name.text }));
    }
    if (ts.isElementAccessExpression(node)) {
      const index = (): Expression => this.lower(node.argumentExpression);
      return from(inner, questionDotToken, (object) => rest({ kind: 'element', object, index: index() }));
    }

    const flags = this.checker.getResolvedSignature(node)?.getReturnType().flags ?? 0;
    if (flags & ts.TypeFlags.Never && !ts.isOptionalChain(node)) return this.failure(node);
    const given = (): Expression[] => node.arguments.map((each) => this.lower(each));
    if (ts.isElementAccessExpression(inner)) return this.unsupported(node, 'a call of a computed property');
    if (!ts.isPropertyAccessExpression(inner)) {
      return from(inner, questionDotToken, (callee) =>
        rest({ kind: 'call', callee, receiver: UNDEFINED, arguments: given() }),
      );
    }
    if (ts.isPrivateIdentifier(inner.name)) return this.unsupported(inner.name);
    const name = inner.name.text;
    if (inner.expression.kind === SyntaxKind.SuperKeyword) {
      const owner = this.declaration.parent;
      if (!ts.isClassDeclaration(owner) || !owner.name)
        return this.unsupported(node, 'a use of super outside a method');
      const callee = this.captured(node, `Object.getPrototypeOf(${owner.name.text}.prototype).${name}`);
      return rest({ kind: 'call', callee, receiver: read(0), arguments: given() });
    }
    const optional = questionDotToken !== undefined;
    const { parent } = node;
    if (
      optional &&
      ts.isOptionalChain(parent) &&
      parent.expression === node &&
      !Reflect.get(parent, 'questionDotToken')
    )
      return this.unsupported(node, 'a chain that goes on after an optional call');
    return from(inner.expression, inner.questionDotToken, (object) =>
      rest({ kind: 'method', object, name, arguments: given(), optional }),
    );
  }

  private unary(node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Expression {
    if (stepOf(node) !== 0) {
      return this.place(node.operand, (current, set) =>
        this.bind(current, (old) => {
          const stored = set(binary(stepOf(node) > 0 ? '+' : '-', old, constant(1)));
          return ts.isPrefixUnaryExpression(node) ? stored : { kind: 'sequence', left: stored, right: old };
        }),
      );
    }
    const operand = this.lower(node.operand);
    const kind = PREFIXES[ts.tokenToString(node.operator) as keyof typeof PREFIXES];
    return kind === undefined ? binary('^', operand, constant(-1)) : { kind, operand };
  }

  private binary(node: ts.BinaryExpression): Expression {
    const token = ts.tokenToString(node.operatorToken.kind) as string;
    const combine = (operator: string, left: Expression, right: Expression): Expression => {
      if (operator === '??') return this.orElse(left, right);
      if (operator in SEQUELS) return { kind: SEQUELS[operator as keyof typeof SEQUELS], left, right };
      if (OPERATORS.has(operator)) return binary(operator as BinaryOperator, left, right);
      return this.unsupported(node, `the operator ${operator}`);
    };
    if (!isAssignment(node)) return combine(token, this.lower(node.left), this.lower(node.right));
    const operator = token.slice(0, -1);
    return this.place(node.left, (current, set) => {
      const right = this.lower(node.right);
      if (operator === '') return set(right);
      return ['??', '&&', '||'].includes(operator)
        ? combine(operator, current, set(right))
        : set(combine(operator, current, right));
    });
  }

  /** Evaluates the parts of something that is assigned once, and gives `use` its value and a way to set it. */
  private place(node: ts.Node, use: (current: Expression, set: Continuation) => Expression): Expression {
    if (ts.isParenthesizedExpression(node)) return this.place(node.expression, use);
    if (ts.isIdentifier(node)) {
      const current = this.identifier(node);
      if (current.kind === 'unsupported') return current;
      if (current.kind !== 'variable') return this.unsupported(node, `an assignment to ${node.text}`);
      return use(current, (value) => ({ kind: 'setVariable', variable: current.variable, value }));
    }
    if (ts.isElementAccessExpression(node)) {
      return this.bind(this.lower(node.expression), (object) =>
        this.bind(this.lower(node.argumentExpression), (index) =>
          use({ kind: 'element', object, index }, (value) => ({ kind: 'setElement', object, index, value })),
        ),
      );
    }
    if (!ts.isPropertyAccessExpression(node)) return this.unsupported(node, 'an assignment to a pattern');
    if (ts.isPrivateIdentifier(node.name)) return this.unsupported(node.name);
    const name = node.name.text;
    return this.bind(this.lower(node.expression), (object) =>
      use({ kind: 'member', object, name }, (value) => ({ kind: 'setMember', object, name, value })),
    );
  }
}

/** One step of what may be an optional chain. */
type Link = ts.NonNullExpression | ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.CallExpression;

function isLink(node: ts.Node): node is Link {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isAccess || ts.isNonNullExpression(node) || ts.isCallExpression(node);
}

function nameOfKind({ kind }: ts.Node): string {
  const words = SyntaxKind[kind].replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase();
  return `${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`;
}
