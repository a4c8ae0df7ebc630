/** Turns one TypeScript function into the tree of jit/syntax.ts. What is outside the subset becomes an `unsupported` node. */
import ts from 'typescript';
import { assignedSymbolsIn, freeVariablesOf, isWithin, isWord, symbolOf } from './variables.js';

const { SyntaxKind } = ts;
const OPERATORS = new Set('+ - * / % ** & | ^ << >> >>> === !== < > <= >='.split(' '));
const UNDEFINED = { kind: 'constant' };

const constant = (value) => ({ kind: 'constant', value });
const read = (variable) => ({ kind: 'variable', variable });
const binary = (operator, left, right) => ({ kind: 'binary', operator, left, right });
const conditional = (test, yes, no) => ({ kind: 'conditional', test, yes, no });
const block = (body) => ({ kind: 'block', body });
const sizeOf = (node) =>
  typeof node === 'object' ? Object.values(node).reduce((size, part) => size + sizeOf(part), node.kind ? 1 : 0) : 0;

/**
 * `context` has the checker, `constantOf(node)`, `textOf(node)`, and `capture(text)`, which gives the place of some source
 * text in the list of what the function has captured.
 */
export function lower(declaration, context) {
  return new Lowering(declaration, context).function();
}

class Lowering {
  variables = new Map();
  changing = new Set();

  constructor(declaration, context) {
    Object.assign(this, { declaration, ...context });
    this.assigned = assignedSymbolsIn(declaration.getSourceFile(), context.checker);
    this.count = 1 + declaration.parameters.length;
  }

  function() {
    const { parameters, body, asteriskToken } = this.declaration;
    const isAsync = ts.getCombinedModifierFlags(this.declaration) & ts.ModifierFlags.Async;
    const isOdd =
      asteriskToken || isAsync || parameters.some((each) => each.dotDotDotToken || each.name.text === 'this');
    const statements = isOdd
      ? [this.evaluating(this.unsupported(body, 'a generator, an async function or a rest parameter'))]
      : [
          ...parameters.flatMap((parameter, index) => this.binding(parameter, read(index + 1))),
          ts.isBlock(body) ? this.statement(body) : { kind: 'return', value: this.expression(body) },
        ];
    return {
      parameters: parameters.length,
      words: parameters.flatMap((parameter, index) => (isWord(parameter, this.checker) ? [index + 1] : [])),
      changing: [...this.changing],
      size: sizeOf(statements),
      body: block(statements),
    };
  }

  unsupported(node, construct = `a ${SyntaxKind[node.kind].replace(/(?<=.)[A-Z]/g, ' $&').toLowerCase()}`) {
    return {
      kind: 'unsupported',
      construct,
      line: node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1,
    };
  }

  evaluating(value) {
    return { kind: 'evaluate', value };
  }

  variableOf(symbol) {
    if (!this.variables.has(symbol)) this.variables.set(symbol, this.count++);
    if (this.assigned.has(symbol)) this.changing.add(this.variables.get(symbol));
    return this.variables.get(symbol);
  }

  /** Evaluates once, for use in `body`. */
  bind(value, body) {
    if (value.kind === 'captured' || value.kind === 'constant') return body(value);
    const variable = this.count++;
    return { kind: 'bind', variable, value, body: body(read(variable)) };
  }

  orElse(value, otherwise) {
    return this.bind(value, (held) =>
      conditional({ kind: 'isUndefined', operand: held }, otherwise, { kind: 'defined', operand: held }),
    );
  }

  /** The declarations for a parameter or a part of a pattern, which may have a default. */
  binding({ name, initializer }, value) {
    return this.declare(name, initializer ? this.orElse(value, this.expression(initializer)) : value);
  }

  declare(name, value) {
    if (ts.isIdentifier(name))
      return [{ kind: 'declare', variable: this.variableOf(symbolOf(name, this.checker)), value }];
    if (!ts.isObjectBindingPattern(name) || name.elements.some(({ dotDotDotToken }) => dotDotDotToken))
      return [this.evaluating(this.unsupported(name, 'an array pattern or a rest pattern'))];
    const variable = this.count++;
    const parts = name.elements.flatMap((element) => {
      const key = element.propertyName ?? element.name;
      return this.binding(
        element,
        ts.isIdentifier(key) ? { kind: 'member', object: read(variable), name: key.text } : this.unsupported(key),
      );
    });
    return [{ kind: 'declare', variable, value }, ...parts];
  }

  declarations({ declarations, flags }) {
    return declarations.flatMap((declaration) => {
      const { name, initializer } = declaration;
      if (!(flags & ts.NodeFlags.BlockScoped)) return [this.evaluating(this.unsupported(name, 'a var'))];
      if (initializer) return this.declare(name, this.expression(initializer));
      // The checker lets a variable be read before it is assigned only if its type admits that.
      const type = this.checker.getTypeAtLocation(name);
      const mayBeRead =
        declaration.exclamationToken || !declaration.type || this.checker.getNonNullableType(type) !== type;
      return this.declare(name, mayBeRead ? UNDEFINED : undefined);
    });
  }

  statement(node) {
    switch (node.kind) {
      case SyntaxKind.Block:
        return block(node.statements.map((each) => this.statement(each)));
      case SyntaxKind.EmptyStatement:
      case SyntaxKind.TypeAliasDeclaration:
      case SyntaxKind.InterfaceDeclaration:
        return block([]);
      case SyntaxKind.VariableStatement:
        return block(this.declarations(node.declarationList));
      case SyntaxKind.ExpressionStatement:
        return this.evaluating(this.expression(node.expression));
      case SyntaxKind.ThrowStatement:
        return this.evaluating(this.failure(node));
      case SyntaxKind.ReturnStatement:
        return { kind: 'return', value: node.expression ? this.expression(node.expression) : UNDEFINED };
      case SyntaxKind.IfStatement: {
        const [test, yes] = [this.expression(node.expression), this.statement(node.thenStatement)];
        return { kind: 'if', test, yes, no: node.elseStatement && this.statement(node.elseStatement) };
      }
      case SyntaxKind.BreakStatement:
      case SyntaxKind.ContinueStatement:
        if (node.label) return this.evaluating(this.unsupported(node, 'a label'));
        return { kind: node.kind === SyntaxKind.BreakStatement ? 'break' : 'continue' };
      case SyntaxKind.WhileStatement:
      case SyntaxKind.DoStatement:
        return this.loop(node.expression, node.statement, undefined, node.kind === SyntaxKind.WhileStatement);
      case SyntaxKind.ForStatement:
        return this.countedLoop(node);
      case SyntaxKind.ForOfStatement:
        return this.loopOverArray(node);
      case SyntaxKind.SwitchStatement: {
        const subject = this.expression(node.expression);
        const cases = node.caseBlock.clauses.map(({ expression, statements }) => ({
          test: expression && this.expression(expression),
          body: statements.map((each) => this.statement(each)),
        }));
        return { kind: 'switch', subject, cases };
      }
      default:
        return this.evaluating(this.unsupported(node));
    }
  }

  loop(test, body, update, testsFirst = true) {
    return {
      kind: 'loop',
      testsFirst,
      test: test ? this.expression(test) : constant(true),
      body: this.statement(body),
      update: update ? this.expression(update) : UNDEFINED,
    };
  }

  countedLoop({ initializer, condition, incrementor, statement }) {
    const declares = initializer !== undefined && ts.isVariableDeclarationList(initializer);
    const start = declares
      ? this.declarations(initializer)
      : initializer
        ? [this.evaluating(this.expression(initializer))]
        : [];
    const loop = this.loop(condition, statement, incrementor);
    const step = { [SyntaxKind.PlusPlusToken]: 1, [SyntaxKind.MinusMinusToken]: -1 }[incrementor?.operator];
    const symbol = step && ts.isIdentifier(incrementor.operand) && symbolOf(incrementor.operand, this.checker);
    const [{ variable, value } = {}] = start;
    const isCounter =
      declares &&
      start.length === 1 &&
      value &&
      this.variables.get(symbol) === variable &&
      this.assigned.get(symbol) === 1;
    return isCounter ? { ...loop, counter: { variable, start: value, step } } : block([...start, loop]);
  }

  loopOverArray({ initializer, expression, statement, awaitModifier }) {
    if (awaitModifier || !ts.isVariableDeclarationList(initializer))
      return this.evaluating(this.unsupported(initializer));
    const [array, index] = [this.count++, this.count++];
    this.changing.add(index);
    const value = this.expression(expression);
    const item = this.declare(initializer.declarations[0].name, {
      kind: 'element',
      object: read(array),
      index: read(index),
    });
    const loop = {
      kind: 'loop',
      testsFirst: true,
      counter: { variable: index, start: constant(0), step: 1 },
      test: binary('<', read(index), { kind: 'member', object: read(array), name: 'length' }),
      body: block([...item, this.statement(statement)]),
      update: { kind: 'setVariable', variable: index, value: binary('+', read(index), constant(1)) },
    };
    return block([{ kind: 'declare', variable: array, value }, loop]);
  }

  /** A `throw`, or a call that never returns. It stays in JavaScript, as a function of the variables that it names. */
  failure(node) {
    const free = freeVariablesOf(node, this.checker);
    const own = [...free.symbols].filter((symbol) => isWithin(symbol.valueDeclaration, this.declaration));
    const index = this.capture(`function (${own.map(({ name }) => name).join(', ')}) { ${this.textOf(node)} }`);
    return {
      kind: 'fail',
      index,
      arguments: [free.usesThis ? this.receiver() : UNDEFINED, ...own.map((symbol) => read(this.variableOf(symbol)))],
    };
  }

  receiver() {
    return ts.isArrowFunction(this.declaration) ? { kind: 'captured', index: this.capture('this') } : read(0);
  }

  expression(node) {
    const value = this.constantOf(node);
    if (value !== undefined && !Object.is(value, -0)) return constant(value);
    switch (node.kind) {
      case SyntaxKind.TrueKeyword:
      case SyntaxKind.FalseKeyword:
        return constant(node.kind === SyntaxKind.TrueKeyword);
      case SyntaxKind.StringLiteral:
      case SyntaxKind.NoSubstitutionTemplateLiteral:
        return constant(node.text);
      case SyntaxKind.Identifier:
        return this.identifier(node);
      case SyntaxKind.ThisKeyword:
        return this.receiver();
      case SyntaxKind.ParenthesizedExpression:
      case SyntaxKind.AsExpression:
      case SyntaxKind.SatisfiesExpression:
        return this.expression(node.expression);
      case SyntaxKind.NonNullExpression:
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ElementAccessExpression:
      case SyntaxKind.CallExpression:
        return this.chain(node, (whole) => whole);
      case SyntaxKind.ConditionalExpression:
        return conditional(...[node.condition, node.whenTrue, node.whenFalse].map((each) => this.expression(each)));
      case SyntaxKind.VoidExpression:
        return { kind: 'sequence', left: this.expression(node.expression), right: UNDEFINED };
      case SyntaxKind.TypeOfExpression:
        return { kind: 'typeOf', operand: this.expression(node.expression) };
      case SyntaxKind.PrefixUnaryExpression:
      case SyntaxKind.PostfixUnaryExpression:
        return this.unary(node);
      case SyntaxKind.BinaryExpression:
        return this.binary(node);
      default:
        return this.unsupported(node);
    }
  }

  identifier(node) {
    const symbol = symbolOf(node, this.checker);
    if (node.text === 'undefined' && !symbol?.valueDeclaration) return UNDEFINED;
    if (symbol === undefined || node.text === 'arguments') return this.unsupported(node, `a use of ${node.text}`);
    if (isWithin(symbol.valueDeclaration, this.declaration) && symbol.valueDeclaration !== this.declaration) {
      const isDeclared = this.variables.has(symbol);
      return isDeclared
        ? read(this.variableOf(symbol))
        : this.unsupported(node, `a use of ${node.text}, which it cannot declare`);
    }
    const original = symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const home = original.valueDeclaration?.getSourceFile();
    if (home && !home.isDeclarationFile && assignedSymbolsIn(home, this.checker).has(original))
      return this.unsupported(node, `a use of ${node.text}, a variable outside it that changes`);
    return { kind: 'captured', index: this.capture(node.text) };
  }

  /** `rest` is what follows in an optional chain, all of which is skipped if a link is undefined. */
  chain(node, rest) {
    const from = (inner, next) => {
      const guarded = (object) => {
        if (!(ts.isCallExpression(node) && inner !== node.expression ? node.expression : node).questionDotToken)
          return next(object);
        return this.bind(object, (held) =>
          conditional({ kind: 'isUndefined', operand: held }, UNDEFINED, next({ kind: 'defined', operand: held })),
        );
      };
      return ts.isOptionalChain(inner) ? this.chain(inner, guarded) : guarded(this.expression(inner));
    };
    if (ts.isNonNullExpression(node)) return from(node.expression, rest);
    if (ts.isPropertyAccessExpression(node))
      return from(node.expression, (object) => rest({ kind: 'member', object, name: node.name.text }));
    if (ts.isElementAccessExpression(node))
      return from(node.expression, (object) =>
        rest({ kind: 'element', object, index: this.expression(node.argumentExpression) }),
      );

    const callee = node.expression;
    const neverReturns = this.checker.getResolvedSignature(node)?.getReturnType().flags & ts.TypeFlags.Never;
    if (neverReturns && !ts.isOptionalChain(node)) return this.failure(node);
    const given = () => node.arguments.map((each) => this.expression(each));
    if (ts.isElementAccessExpression(callee)) return this.unsupported(node, 'a call of a computed property');
    if (!ts.isPropertyAccessExpression(callee))
      return from(callee, (target) => rest({ kind: 'call', callee: target, receiver: UNDEFINED, arguments: given() }));
    if (callee.expression.kind === SyntaxKind.SuperKeyword) {
      const owner = this.declaration.parent;
      if (!ts.isClassDeclaration(owner)) return this.unsupported(node, 'a use of super outside a method');
      const index = this.capture(`Object.getPrototypeOf(${owner.name.text}.prototype).${callee.name.text}`);
      return rest({ kind: 'call', callee: { kind: 'captured', index }, receiver: read(0), arguments: given() });
    }
    const optional = node.questionDotToken !== undefined;
    if (optional && ts.isOptionalChain(node.parent) && node.parent.expression === node && !node.parent.questionDotToken)
      return this.unsupported(node, 'a chain that goes on after an optional call');
    return from(callee.expression, (object) =>
      rest({ kind: 'method', object, name: callee.name.text, arguments: given(), optional }),
    );
  }

  unary(node) {
    const token = ts.tokenToString(node.operator);
    if (token === '++' || token === '--') {
      return this.place(node.operand, (current, set) =>
        this.bind(current, (old) => {
          const stored = set(binary(token[0], old, constant(1)));
          return ts.isPrefixUnaryExpression(node) ? stored : { kind: 'sequence', left: stored, right: old };
        }),
      );
    }
    const operand = this.expression(node.operand);
    return token === '~'
      ? binary('^', operand, constant(-1))
      : { kind: { '-': 'negate', '+': 'toNumber', '!': 'not' }[token], operand };
  }

  binary(node) {
    const token = ts.tokenToString(node.operatorToken.kind);
    const isAssignment =
      node.operatorToken.kind >= SyntaxKind.FirstAssignment && node.operatorToken.kind <= SyntaxKind.LastAssignment;
    const combine = (operator, left, right) => {
      if (operator === '??') return this.orElse(left, right);
      const kind = { '&&': 'and', '||': 'or', ',': 'sequence', instanceof: 'instanceOf' }[operator];
      if (kind !== undefined) return { kind, left, right };
      return OPERATORS.has(operator)
        ? binary(operator, left, right)
        : this.unsupported(node, `the operator ${operator}`);
    };
    if (!isAssignment) return combine(token, this.expression(node.left), this.expression(node.right));
    const operator = token.slice(0, -1);
    return this.place(node.left, (current, set) => {
      const right = this.expression(node.right);
      if (operator === '') return set(right);
      return ['??', '&&', '||'].includes(operator)
        ? combine(operator, current, set(right))
        : set(combine(operator, current, right));
    });
  }

  /** Evaluates the parts of something that is assigned once, and gives `use` its value and a way to set it. */
  place(node, use) {
    if (ts.isParenthesizedExpression(node)) return this.place(node.expression, use);
    if (ts.isIdentifier(node)) {
      const current = this.identifier(node);
      if (current.kind !== 'variable') return current;
      return use(current, (value) => ({ kind: 'setVariable', variable: current.variable, value }));
    }
    if (!ts.isAccessExpression(node)) return this.unsupported(node, 'an assignment to a pattern');
    return this.bind(this.expression(node.expression), (object) => {
      if (ts.isPropertyAccessExpression(node)) {
        const name = node.name.text;
        return use({ kind: 'member', object, name }, (value) => ({ kind: 'setMember', object, name, value }));
      }
      return this.bind(this.expression(node.argumentExpression), (index) =>
        use({ kind: 'element', object, index }, (value) => ({ kind: 'setElement', object, index, value })),
      );
    });
  }
}
