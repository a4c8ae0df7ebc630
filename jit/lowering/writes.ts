/** Finds what any code writes to each field once its object has been constructed. */
import ts from 'typescript';
import type { Writes } from '../facts/syntax.js';
import { symbolOf, targetsOf, walk } from './variables.js';

const CHANGES_LENGTH = ['push', 'pop', 'shift', 'unshift', 'splice'];
const CHANGES_ELEMENTS = ['fill', 'sort', 'reverse', 'copyWithin'];
const DEEPEST_ARRAY = 4;

type Found = { -readonly [Key in keyof Writes]: Writes[Key] };

export class WriteFinder {
  /** By name, the writes that are not known to be to any one class. */
  readonly loose: Record<string, Found> = {};
  /** By the declaration of a field. */
  readonly declared = new Map<ts.Declaration, Found>();

  constructor(
    private readonly checker: ts.TypeChecker,
    files: readonly ts.SourceFile[],
  ) {
    for (const file of files) {
      walk(file, (node) => {
        for (const target of targetsOf(node)) this.noteAssignment(target);
        if (ts.isCallExpression(node)) this.noteCall(node);
      });
    }
  }

  private noteAssignment(target: ts.Node): void {
    const { checker } = this;
    if (ts.isElementAccessExpression(target)) {
      this.noteArray(target.expression, 'elements', target);
      // A computed name may be any of those that its type allows.
      const key = checker.getTypeAtLocation(target.argumentExpression);
      const owner = checker.getTypeAtLocation(target.expression);
      for (const each of key.isUnion() ? key.types : [key])
        if (each.isStringLiteral()) this.writesTo(owner.getProperty(each.value), each.value).assigned = true;
    } else if (ts.isPropertyAccessExpression(target)) {
      if (target.name.text === 'length') this.noteArray(target.expression, 'lengths', target);
      if (!isOwnInConstructor(target))
        this.writesTo(checker.getSymbolAtLocation(target), target.name.text).assigned = true;
    }
  }

  private noteCall(call: ts.CallExpression): void {
    const callee = call.expression;
    if (!ts.isPropertyAccessExpression(callee)) return;
    if (CHANGES_LENGTH.includes(callee.name.text)) this.noteArray(callee.expression, 'lengths', call);
    if (CHANGES_ELEMENTS.includes(callee.name.text)) this.noteArray(callee.expression, 'elements', call);
    const [first] = call.arguments;
    if (callee.getText() !== 'Object.assign' || ts.isNewExpression(first) || ts.isObjectLiteralExpression(first))
      return;
    const [target, ...sources] = call.arguments.map((each) => this.checker.getTypeAtLocation(each));
    for (const { name } of sources.flatMap((source) => source.getProperties()))
      this.writesTo(target.getProperty(name), name).assigned = true;
  }

  /** Follows an array back to the fields that it may have come from. A write that this misses meets a frozen array. */
  private noteArray(node: ts.Node, what: 'elements' | 'lengths', write: ts.Node, depth = 0): void {
    const { checker } = this;
    const add = (symbol: ts.Symbol | undefined, name: string): void => {
      const writes = this.writesTo(symbol, name);
      writes[what] = [...new Set([...(writes[what] ?? []), depth])];
    };
    if (ts.isParenthesizedExpression(node)) return this.noteArray(node.expression, what, write, depth);
    if (ts.isConditionalExpression(node))
      return [node.whenTrue, node.whenFalse].forEach((each) => this.noteArray(each, what, write, depth));
    if (ts.isElementAccessExpression(node)) return this.noteArray(node.expression, what, write, depth + 1);
    if (ts.isPropertyAccessExpression(node))
      return isOwnInConstructor(node, write) ? undefined : add(checker.getSymbolAtLocation(node), node.name.text);
    const declaration = ts.isIdentifier(node) ? symbolOf(node, checker)?.valueDeclaration : undefined;
    if (declaration === undefined) return;
    if (ts.isBindingElement(declaration) && ts.isObjectBindingPattern(declaration.parent)) {
      const name = (declaration.propertyName ?? declaration.name).getText();
      return add(checker.getTypeAtLocation(declaration.parent).getProperty(name), name);
    }
    const source = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    if (source !== undefined && source.end < node.pos && depth < DEEPEST_ARRAY)
      this.noteArray(source, what, write, depth);
  }

  private writesTo(symbol: ts.Symbol | undefined, name: string): Found {
    const field = symbol?.declarations?.find((each) => ts.isPropertyDeclaration(each) || ts.isParameter(each));
    if (field === undefined) return Object.hasOwn(this.loose, name) ? this.loose[name] : (this.loose[name] = {});
    const writes = this.declared.get(field) ?? {};
    this.declared.set(field, writes);
    return writes;
  }
}

/** Whether it is `this.name`, written by a constructor itself rather than by a closure that it leaves behind. */
function isOwnInConstructor(access: ts.PropertyAccessExpression, write: ts.Node = access): boolean {
  const owner = ts.findAncestor(write, ts.isFunctionLike);
  return (
    access.expression.kind === ts.SyntaxKind.ThisKeyword && owner !== undefined && ts.isConstructorDeclaration(owner)
  );
}
