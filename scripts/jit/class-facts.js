/** What TypeScript's checker knows of classes: the declared type of each field, and what is ever written to it. */
import ts from 'typescript';
import { hasTag, isWord, symbolOf, tagText, targetsOf, walk } from './variables.js';

const { TypeFlags } = ts;
export const VIEW = /^((Int|Uint|Float|BigInt|BigUint)\d+Array|DataView)$/;
const CHANGES_LENGTH = ['push', 'pop', 'shift', 'unshift', 'splice'];
const CHANGES_ELEMENTS = ['fill', 'sort', 'reverse', 'copyWithin'];

export class ClassFacts {
  /** By name, the writes that are not known to be to any one class. */
  looseWrites = {};
  /** By the declaration of a field. */
  writes = new Map();

  /** `classes` are declarations, in the order of their numbers. Writes are looked for in `files`. */
  constructor(checker, classes, files) {
    Object.assign(this, { checker, classes });
    this.ancestors = classes.map((declaration) => this.ancestorsOf(checker.getSymbolAtLocation(declaration.name)));
    for (const file of files) walk(file, (node) => this.noteWrites(node));
  }

  of(declaration) {
    const constructor = declaration.members.find(ts.isConstructorDeclaration);
    const fields = [
      ...declaration.members.filter(ts.isPropertyDeclaration),
      ...(constructor?.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, constructor)) ??
        []),
    ];
    const factsOf = (field) => ({
      type: {
        ...this.declaredType(this.checker.getTypeAtLocation(field)),
        ...((isWord(field, this.checker) || hasTag(field, 'range')) && { isWord: true }),
      },
      range: tagText(field, 'range')?.split(' ').map(Number),
      isReadonly: (ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly) !== 0,
      isSteady:
        field.exclamationToken !== undefined ||
        hasTag(field, 'steady') ||
        (hasTag(declaration, 'steady') && !hasTag(field, 'changing')),
      ...this.writes.get(field),
    });
    return {
      name: declaration.name.text,
      isOpen: hasTag(declaration, 'open'),
      isGeneric: declaration.typeParameters !== undefined,
      fields: Object.fromEntries(fields.map((field) => [field.name.text, factsOf(field)])),
    };
  }

  declaredType(whole, depth = 0) {
    const { checker } = this;
    if (whole.flags & (TypeFlags.Void | TypeFlags.Undefined)) return { kind: 'void' };
    if (whole.flags & TypeFlags.Never) return { kind: 'never' };
    const parts = whole.isUnion() ? whole.types : [whole];
    const defined = parts.filter(({ flags }) => !(flags & TypeFlags.Undefined));
    const optional = defined.length < parts.length;
    const primitives = { number: TypeFlags.NumberLike, boolean: TypeFlags.BooleanLike, string: TypeFlags.StringLike };
    for (const [kind, mask] of Object.entries(primitives))
      if (defined.every(({ flags }) => flags & mask)) return { kind, optional };
    const [type] = defined;
    if (defined.length > 1 || !(type.flags & TypeFlags.Object) || depth > 3) return { kind: 'unknown', optional };
    if (checker.isArrayType(type))
      return { kind: 'array', optional, element: this.declaredType(checker.getTypeArguments(type)[0], depth + 1) };
    if (VIEW.test(type.symbol?.name ?? '')) return { kind: 'view', optional, name: type.symbol.name };
    const classes = this.ancestors.flatMap((ancestors, id) => (ancestors.has(type.symbol) ? [id] : []));
    if (classes.length > 0) return { kind: 'class', optional, classes };
    const fields = type.getProperties().map((field) => [field.name, checker.getTypeOfSymbol(field)]);
    const hasMethods = fields.some(([, each]) => checker.getNonNullableType(each).getCallSignatures().length > 0);
    const isPlain = fields.length > 0 && !hasMethods;
    if (!isPlain) return { kind: 'unknown', optional };
    return {
      kind: 'record',
      optional,
      fields: Object.fromEntries(fields.map(([name, each]) => [name, this.declaredType(each, depth + 1)])),
    };
  }

  /** A class or interface, and all that it extends or implements. */
  ancestorsOf(symbol, found = new Set()) {
    if (symbol === undefined || found.has(symbol)) return found;
    found.add(symbol);
    for (const { heritageClauses = [] } of symbol.declarations ?? [])
      for (const type of heritageClauses.flatMap(({ types }) => types))
        this.ancestorsOf(this.checker.getTypeAtLocation(type).symbol, found);
    return found;
  }

  noteWrites(node) {
    for (const target of targetsOf(node)) {
      if (ts.isElementAccessExpression(target)) {
        this.note(target.expression, 'elements', node);
        // A computed name may be any of those that its type allows.
        const key = this.checker.getTypeAtLocation(target.argumentExpression);
        const owner = this.checker.getTypeAtLocation(target.expression);
        for (const each of key.isUnion() ? key.types : [key])
          if (each.isStringLiteral()) this.record(owner.getProperty(each.value), each.value).assigned = true;
      } else if (ts.isPropertyAccessExpression(target)) {
        if (target.name.text === 'length') this.note(target.expression, 'lengths', node);
        if (!isOwnInConstructor(target))
          this.record(this.checker.getSymbolAtLocation(target), target.name.text).assigned = true;
      }
    }
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    const { name, expression } = node.expression;
    if (node.expression.getText() === 'Object.assign') {
      const [target, ...sources] = node.arguments.map((each) => this.checker.getTypeAtLocation(each));
      const isNew = ts.isNewExpression(node.arguments[0]) || ts.isObjectLiteralExpression(node.arguments[0]);
      for (const field of isNew ? [] : sources.flatMap((source) => source.getProperties()))
        this.record(target.getProperty(field.name), field.name).assigned = true;
    }
    if (CHANGES_LENGTH.includes(name.text)) this.note(expression, 'lengths', node);
    if (CHANGES_ELEMENTS.includes(name.text)) this.note(expression, 'elements', node);
  }

  /** Follows an array back to the fields that it may have come from. A write that this misses meets a frozen array. */
  note(node, what, write, depth = 0) {
    const { checker } = this;
    const add = (symbol, name) => {
      const writes = this.record(symbol, name);
      writes[what] = [...new Set([...(writes[what] ?? []), depth])];
    };
    if (ts.isParenthesizedExpression(node)) return this.note(node.expression, what, write, depth);
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].forEach((each) => this.note(each, what, write, depth));
    if (ts.isElementAccessExpression(node)) return this.note(node.expression, what, write, depth + 1);
    if (ts.isPropertyAccessExpression(node))
      return isOwnInConstructor(node, write) ? undefined : add(checker.getSymbolAtLocation(node), node.name.text);
    const declaration = ts.isIdentifier(node) ? symbolOf(node, checker)?.valueDeclaration : undefined;
    if (declaration && ts.isVariableDeclaration(declaration) && declaration.initializer && depth < 4)
      return this.note(declaration.initializer, what, write, depth);
    if (declaration && ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)) {
      const name = (declaration.propertyName ?? declaration.name).text;
      add(checker.getTypeAtLocation(declaration.parent).getProperty(name), name);
    }
    return undefined;
  }

  record(symbol, name) {
    const field = symbol?.declarations?.find((each) => ts.isPropertyDeclaration(each) || ts.isParameter(each));
    if (field === undefined)
      return Object.hasOwn(this.looseWrites, name) ? this.looseWrites[name] : (this.looseWrites[name] = {});
    if (!this.writes.has(field)) this.writes.set(field, {});
    return this.writes.get(field);
  }
}

/** Whether it is `this.name`, written by a constructor itself rather than by a closure that it leaves behind. */
function isOwnInConstructor(access, write = access) {
  const owner = ts.findAncestor(write, ts.isFunctionLike);
  return (
    access.expression.kind === ts.SyntaxKind.ThisKeyword && owner !== undefined && ts.isConstructorDeclaration(owner)
  );
}
