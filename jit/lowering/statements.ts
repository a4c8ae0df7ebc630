/** Turns one function of TypeScript or JavaScript into the tree of facts/syntax.ts. */
import ts from 'typescript';
import type { Expression, FunctionSyntax, Loop, Statement } from '../facts/syntax.js';
import { binary, constant, ExpressionLowering, read, UNDEFINED, type Context } from './expressions.js';
import { isWord, stepOf, symbolOf } from './variables.js';

const block = (body: Statement[]): Statement => ({ kind: 'block', body });
const evaluating = (value: Expression): Statement => ({ kind: 'evaluate', value });

function sizeOf(node: unknown): number {
  if (typeof node !== 'object' || node === null) return 0;
  return Object.values(node).reduce((size: number, part) => size + sizeOf(part), 'kind' in node ? 1 : 0);
}

export function lower(
  declaration: ts.FunctionLikeDeclaration,
  context: Context,
): Omit<FunctionSyntax, 'name' | 'file'> {
  const expressions = new ExpressionLowering(declaration, context);
  const body = new StatementLowering(expressions, context.checker).function(declaration);
  const { parameters } = declaration;
  const words = parameters.flatMap((parameter, index) => (isWord(parameter, context.checker) ? [index + 1] : []));
  return { parameters: parameters.length, words, changing: [...expressions.changing], size: sizeOf(body), body };
}

class StatementLowering {
  constructor(
    private readonly expressions: ExpressionLowering,
    private readonly checker: ts.TypeChecker,
  ) {}

  function(declaration: ts.FunctionLikeDeclaration): Statement {
    const { parameters, asteriskToken } = declaration;
    const body = declaration.body as ts.ConciseBody;
    const isAsync = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Async;
    if (asteriskToken || isAsync || parameters.some((each) => each.dotDotDotToken || each.name.getText() === 'this'))
      return this.refused(body, 'a generator, an async function or a rest parameter');
    return block([
      ...parameters.flatMap((parameter, index) => this.binding(parameter, read(index + 1))),
      ts.isBlock(body) ? this.statement(body) : { kind: 'return', value: this.value(body) },
    ]);
  }

  private value(node: ts.Node | undefined): Expression {
    return node === undefined ? UNDEFINED : this.expressions.lower(node);
  }

  private refused(node: ts.Node, construct?: string): Statement {
    return evaluating(this.expressions.unsupported(node, construct));
  }

  /** The declarations for a parameter or a part of a pattern, which may have a default. */
  private binding({ name, initializer }: ts.ParameterDeclaration | ts.BindingElement, value: Expression): Statement[] {
    return this.declare(name, initializer ? this.expressions.orElse(value, this.value(initializer)) : value);
  }

  private declare(name: ts.BindingName, value: Expression | undefined): Statement[] {
    const { expressions } = this;
    if (ts.isIdentifier(name))
      return [{ kind: 'declare', variable: expressions.variableOf(symbolOf(name, this.checker)), value }];
    if (!ts.isObjectBindingPattern(name) || name.elements.some(({ dotDotDotToken }) => dotDotDotToken))
      return [this.refused(name, 'an array pattern or a rest pattern')];
    const variable = expressions.newVariable();
    const parts = name.elements.flatMap((element) => {
      const key = element.propertyName ?? element.name;
      if (!ts.isIdentifier(key)) return this.refused(key);
      return this.binding(element, { kind: 'member', object: read(variable), name: key.text });
    });
    return [{ kind: 'declare', variable, value }, ...parts];
  }

  private declarations({ declarations, flags }: ts.VariableDeclarationList): Statement[] {
    return declarations.flatMap(({ name, initializer, exclamationToken, type }) => {
      if (!(flags & ts.NodeFlags.BlockScoped)) return this.refused(name, 'a var');
      if (initializer) return this.declare(name, this.value(initializer));
      // The checker lets a variable be read before it is assigned only if its type admits that.
      const declared = this.checker.getTypeAtLocation(name);
      const mayBeRead = exclamationToken || !type || this.checker.getNonNullableType(declared) !== declared;
      return this.declare(name, mayBeRead ? UNDEFINED : undefined);
    });
  }

  private statement(node: ts.Statement): Statement {
    if (ts.isBlock(node)) return block(node.statements.map((each) => this.statement(each)));
    if (ts.isEmptyStatement(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node))
      return block([]);
    if (ts.isVariableStatement(node)) return block(this.declarations(node.declarationList));
    if (ts.isExpressionStatement(node)) return evaluating(this.value(node.expression));
    if (ts.isThrowStatement(node)) return evaluating(this.expressions.failure(node));
    if (ts.isReturnStatement(node)) return { kind: 'return', value: this.value(node.expression) };
    if (ts.isIfStatement(node)) {
      const [test, yes] = [this.value(node.expression), this.statement(node.thenStatement)];
      return { kind: 'if', test, yes, no: node.elseStatement && this.statement(node.elseStatement) };
    }
    if (ts.isBreakOrContinueStatement(node))
      return node.label ? this.refused(node, 'a label') : { kind: ts.isBreakStatement(node) ? 'break' : 'continue' };
    if (ts.isWhileStatement(node) || ts.isDoStatement(node))
      return { ...this.loop(node.expression, node.statement), testsFirst: ts.isWhileStatement(node) };
    if (ts.isForStatement(node)) return this.countedLoop(node);
    if (ts.isForOfStatement(node)) return this.loopOverArray(node);
    if (!ts.isSwitchStatement(node)) return this.refused(node);
    const subject = this.value(node.expression);
    const cases = node.caseBlock.clauses.map((clause) => ({
      test: ts.isCaseClause(clause) ? this.value(clause.expression) : undefined,
      body: clause.statements.map((each) => this.statement(each)),
    }));
    return { kind: 'switch', subject, cases };
  }

  private loop(condition: ts.Expression | undefined, body: ts.Statement, update?: ts.Expression): Loop {
    const test = condition ? this.value(condition) : constant(true);
    return { kind: 'loop', testsFirst: true, test, body: this.statement(body), update: this.value(update) };
  }

  private countedLoop({ initializer, condition, incrementor, statement }: ts.ForStatement): Statement {
    const { expressions } = this;
    const declares = initializer !== undefined && ts.isVariableDeclarationList(initializer);
    const start = declares ? this.declarations(initializer) : [evaluating(this.value(initializer))];
    const loop = this.loop(condition, statement, incrementor);
    const [first] = start;
    const step = stepOf(incrementor);
    const stepped = step === 0 ? undefined : (incrementor as ts.PrefixUnaryExpression).operand;
    if (start.length === 1 && first.kind === 'declare' && first.value && stepped && ts.isIdentifier(stepped)) {
      const { variable, value } = first;
      const current = expressions.lower(stepped);
      const isOnlyStepped = expressions.assigned.get(symbolOf(stepped, this.checker)) === 1;
      if (isOnlyStepped && current.kind === 'variable' && current.variable === variable)
        return { ...loop, counter: { variable, start: value, step } };
    }
    return block([...start, loop]);
  }

  private loopOverArray({ initializer, expression, statement, awaitModifier }: ts.ForOfStatement): Statement {
    if (awaitModifier || !ts.isVariableDeclarationList(initializer)) return this.refused(initializer);
    const [array, index] = [this.expressions.newVariable(), this.expressions.newVariable()];
    this.expressions.changing.add(index);
    const value = this.value(expression);
    const element: Expression = { kind: 'element', object: read(array), index: read(index) };
    const item = this.declare(initializer.declarations[0].name, element);
    const loop: Loop = {
      kind: 'loop',
      testsFirst: true,
      counter: { variable: index, start: constant(0), step: 1 },
      test: binary('<', read(index), { kind: 'member', object: read(array), name: 'length' }),
      body: block([...item, this.statement(statement)]),
      update: { kind: 'setVariable', variable: index, value: binary('+', read(index), constant(1)) },
    };
    return block([{ kind: 'declare', variable: array, value }, loop]);
  }
}
