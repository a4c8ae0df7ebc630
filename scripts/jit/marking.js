/**
 * Records the functions and classes of the source for the compiler in jit/, and inserts the calls of jit/facts/marks.ts that tie
 * each live one to its record and to the values that it has captured.
 */
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { ClassFacts, VIEW } from './class-facts.js';
import { lower } from './lower.js';
import { freeVariablesOf, hasTag, tagText, walk } from './variables.js';

const MARKS = fileURLToPath(new URL('../../jit/facts/marks.ts', import.meta.url));

export class Marking {
  functions = [];
  members = new Map();
  /** By node: the text of its mark. */
  marks = new Map();

  /**
   * `files` are marked. Those that `isHot` passes over give no syntax, so that none of their code can be compiled.
   * `rewriter` has `textOf(node)` and `constantOf(node)`.
   */
  constructor(checker, files, isHot, rewriter) {
    Object.assign(this, { checker, isHot, rewriter });
    const topLevel = files.filter(({ fileName }) => isHot(fileName)).flatMap(({ statements }) => statements);
    this.classes = topLevel.filter((statement) => ts.isClassDeclaration(statement) && statement.name);
    this.classFacts = new ClassFacts(checker, this.classes, files);
    /** The declarations of typed arrays that closures capture. They must be assignable, since the arrays may move. */
    this.movable = new Set();
    for (const file of files) {
      walk(file, (node) => {
        if (!this.isKeptClosure(node)) return;
        for (const { valueDeclaration } of this.viewsIn(node))
          this.movable.add(
            ts.findAncestor(valueDeclaration, (each) => ts.isVariableDeclarationList(each) || ts.isParameter(each)),
          );
      });
    }
  }

  /** Ask for it once every file has been rewritten. */
  facts() {
    const classes = this.classes.map((each) => ({
      ...this.classFacts.of(each),
      members: this.members.get(each) ?? {},
    }));
    const functions = this.functions.map((each) => JSON.stringify(each));
    return { functions, classes, looseWrites: this.classFacts.looseWrites };
  }

  /** Gives the text of a node with its marks, from its text without them. */
  marked(node, text) {
    if (ts.isSourceFile(node))
      return text.includes('$marks.') ? `import * as $marks from ${JSON.stringify(MARKS)};${text}` : text;
    if (this.movable.has(node) && ts.isVariableDeclarationList(node)) return text.replace(/^const\b/, 'let');
    if (ts.isBlock(node) && ts.isFunctionLike(node.parent) && hasTag(node.parent, 'cold'))
      return `{ $marks.coldCalls.count++; ${text.slice(1)}`;
    if (!this.isHot(node.getSourceFile().fileName) && !(this.isKeptClosure(node) && this.viewsIn(node).length > 0))
      return text;
    if (this.classes.includes(node)) return `${text}\n$marks.markClass(${node.name.text}, ${this.classMarkOf(node)});`;
    if (ts.isFunctionDeclaration(node) && node.body && node.name)
      return `${text}\n$marks.markFunction(${node.name.text}, ${this.markOf(node, node.name.text)});`;
    if (!this.isKeptClosure(node)) return text;
    if (!ts.isObjectLiteralExpression(node)) return `$marks.markFunction(${text}, ${this.markOf(node, nameOf(node))})`;
    const marks = node.properties
      .filter(isMethodOrGetter)
      .map((each) => `${each.name.text}: ${this.markOf(each, each.name.text)}`);
    return `$marks.markMembers(${text}, { ${marks.join(', ')} })`;
  }

  /** The text of a closure that stands for a method of `this`. */
  bound(closure, method) {
    return `$marks.markFunction(${closure}, { method: ${method}, receiver: this })`;
  }

  /** A function that is given to a method of an array is gone when that returns. */
  isKeptClosure(node) {
    if (ts.isObjectLiteralExpression(node)) return node.properties.some(isMethodOrGetter);
    if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
    const callee = ts.isCallExpression(node.parent)
      ? this.checker.getSymbolAtLocation(node.parent.expression)
      : undefined;
    const declaration = callee?.declarations?.[0];
    return !declaration?.getSourceFile().isDeclarationFile || /^(push|unshift|set|add)$/.test(callee.name);
  }

  viewsIn(node) {
    const isView = (symbol) =>
      VIEW.test(this.checker.getNonNullableType(this.checker.getTypeOfSymbol(symbol)).symbol?.name ?? '');
    return [...freeVariablesOf(node, this.checker).symbols].filter(isView);
  }

  markOf(node, name) {
    if (this.marks.has(node)) return this.marks.get(node);
    const { symbols, usesThis } = freeVariablesOf(node, this.checker);
    const captured = [...(usesThis ? ['this'] : []), ...[...symbols].map((symbol) => symbol.name)];
    const ownCount = captured.length;
    const id = this.isHot(node.getSourceFile().fileName) ? this.record(node, name, captured) : -1;
    const moves = this.viewsIn(node).map((view) => `${view.name} = $move(${view.name});`);
    const replace = moves.length === 0 ? '' : `, replaceViews: ($move) => { ${moves.join(' ')} }`;
    this.marks.set(node, `{ id: ${id}, ownCount: ${ownCount}, captured: () => [${captured.join(', ')}]${replace} }`);
    return this.marks.get(node);
  }

  classMarkOf(declaration) {
    const captured = [];
    const isOfInstance = (member) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
    const members = declaration.members.filter((member) => isMethodOrGetter(member) && isOfInstance(member));
    const ids = members.map((member) => [
      member.name.text,
      this.record(member, `${declaration.name.text}.${member.name.text}`, captured),
    ]);
    this.members.set(declaration, Object.fromEntries(ids));
    return `${this.classes.indexOf(declaration)}, () => [${captured.join(', ')}]`;
  }

  /** Adds a function to the facts, and what it names outside itself to `captured`. Returns its number. */
  record(node, name, captured) {
    const { checker, rewriter } = this;
    const file = relative('', node.getSourceFile().fileName).replaceAll('\\', '/');
    if (hasTag(node, 'cold')) {
      const cold = this.classFacts.declaredType(checker.getSignatureFromDeclaration(node).getReturnType());
      if (!['number', 'boolean', 'string', 'void', 'never', 'class'].includes(cold.kind))
        throw new Error(
          `${file}: ${name} is @cold, so it must give a number, a Boolean, a string, an instance or nothing.`,
        );
      return this.functions.push({ name, file, cold }) - 1;
    }
    const capture = (text) => (captured.includes(text) ? captured.indexOf(text) : captured.push(text) - 1);
    const compiledAs = tagText(node, 'compiledAs');
    const syntax = lower(node, { checker, capture, ...rewriter });
    return this.functions.push({ name, file, compiledAs, ...syntax }) - 1;
  }
}

function isMethodOrGetter(member) {
  return (ts.isMethodDeclaration(member) || ts.isGetAccessor(member)) && member.body && ts.isIdentifier(member.name);
}

function nameOf(closure) {
  const named = ts.findAncestor(closure.parent, ({ name }) => name !== undefined && ts.isIdentifier(name));
  return named === closure.parent ? named.name.text : `a closure in ${named?.name.text ?? 'a module'}`;
}
