/**
 * For the build: records the functions and classes of the source, and inserts the calls of facts/marks.ts that tie each live
 * one to its record and to the values that it has captured.
 */
import ts from 'typescript';
import type { Facts, FunctionSyntax } from '../facts/syntax.js';
import { ClassReader, VIEW } from './class-facts.js';
import type { Context } from './expressions.js';
import { lower } from './statements.js';
import { freeVariablesOf, hasTag, tagText, walk } from './variables.js';

const COLD_RESULTS = ['number', 'boolean', 'string', 'void', 'never', 'class'];

export interface MarkingOptions extends Omit<Context, 'capture'> {
  readonly files: readonly ts.SourceFile[];
  /** What messages call a file. Undefined if no cycle reaches it, so that none of its code need be compiled. */
  nameOf(file: ts.SourceFile): string | undefined;
  /** What the marked files import the marks from. */
  readonly marksPath: string;
}

type Member = (ts.MethodDeclaration | ts.GetAccessorDeclaration) & { name: ts.Identifier };
type NamedClass = ts.ClassDeclaration & { name: ts.Identifier };

export class Marking {
  private readonly checker: ts.TypeChecker;
  private readonly classes: NamedClass[];
  private readonly reader: ClassReader;
  private readonly functions: Partial<FunctionSyntax>[] = [];
  private readonly members = new Map<ts.Node, Record<string, number>>();
  /** By node: the text of its mark. */
  private readonly marks = new Map<ts.Node, string>();
  /** The declarations of typed arrays that closures capture. They must be assignable, since the arrays may move. */
  private readonly movable = new Set<ts.Node | undefined>();

  constructor(private readonly options: MarkingOptions) {
    const { checker, files } = options;
    this.checker = checker;
    const topLevel = files.filter((file) => options.nameOf(file)).flatMap(({ statements }) => statements);
    this.classes = topLevel.filter(
      (each): each is NamedClass => ts.isClassDeclaration(each) && each.name !== undefined,
    );
    this.reader = new ClassReader(checker, this.classes, files);
    for (const file of files) {
      walk(file, (node) => {
        for (const { valueDeclaration } of this.isKeptClosure(node) ? this.viewsIn(node) : [])
          this.movable.add(
            ts.findAncestor(valueDeclaration, (each) => ts.isVariableDeclarationList(each) || ts.isParameter(each)),
          );
      });
    }
  }

  /** Ask for it once every file has been rewritten. */
  facts(): Facts {
    const classes = this.classes.map((each) => ({
      ...this.reader.factsOf(each),
      members: this.members.get(each) ?? {},
    }));
    const functions = this.functions.map((each) => JSON.stringify(each));
    return { functions, classes, looseWrites: this.reader.writes.loose };
  }

  /** Gives the text of a node with its marks, from its text without them. */
  marked(node: ts.Node, text: string): string {
    if (ts.isSourceFile(node))
      return text.includes('$marks.')
        ? `import * as $marks from ${JSON.stringify(this.options.marksPath)};${text}`
        : text;
    if (this.movable.has(node) && ts.isVariableDeclarationList(node)) return text.replace(/^const\b/, 'let');
    if (ts.isBlock(node) && ts.isFunctionLike(node.parent) && hasTag(node.parent, 'cold'))
      return `{ $marks.coldCalls.count++; ${text.slice(1)}`;
    if (!this.fileOf(node) && !(this.isKeptClosure(node) && this.viewsIn(node).length > 0)) return text;
    const declaration = this.classes.find((each) => each === node);
    if (declaration) return `${text}\n$marks.markClass(${declaration.name.text}, ${this.classMarkOf(declaration)});`;
    if (ts.isFunctionDeclaration(node) && node.body && node.name)
      return `${text}\n$marks.markFunction(${node.name.text}, ${this.markOf(node, node.name.text)});`;
    if (!this.isKeptClosure(node)) return text;
    if (!ts.isObjectLiteralExpression(node))
      return `$marks.markFunction(${text}, ${this.markOf(node as ts.ArrowFunction, nameOf(node))})`;
    const marks = node.properties
      .filter(isMember)
      .map((each) => `${each.name.text}: ${this.markOf(each, each.name.text)}`);
    return `$marks.markMembers(${text}, { ${marks.join(', ')} })`;
  }

  /** The text of a closure that stands for a method of `this`. */
  bound(closure: string, method: string): string {
    return `$marks.markFunction(${closure}, { method: ${method}, receiver: this })`;
  }

  private fileOf(node: ts.Node): string | undefined {
    return this.options.nameOf(node.getSourceFile());
  }

  /** A function that is given to a method of an array is gone when that returns. */
  private isKeptClosure(node: ts.Node): boolean {
    if (ts.isObjectLiteralExpression(node)) return node.properties.some(isMember);
    if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
    const callee = ts.isCallExpression(node.parent)
      ? this.checker.getSymbolAtLocation(node.parent.expression)
      : undefined;
    return (
      !callee?.declarations?.[0]?.getSourceFile().isDeclarationFile || /^(push|unshift|set|add)$/.test(callee.name)
    );
  }

  private viewsIn(node: ts.Node): ts.Symbol[] {
    const { checker } = this;
    const isView = (symbol: ts.Symbol): boolean =>
      VIEW.test(checker.getNonNullableType(checker.getTypeOfSymbol(symbol)).symbol?.name ?? '');
    return freeVariablesOf(node, checker).symbols.filter(isView);
  }

  private markOf(node: ts.FunctionLikeDeclaration, name: string): string {
    const known = this.marks.get(node);
    if (known !== undefined) return known;
    const { symbols, usesThis } = freeVariablesOf(node, this.checker);
    const captured = [...(usesThis ? ['this'] : []), ...symbols.map((symbol) => symbol.name)];
    const ownCount = captured.length;
    const id = this.fileOf(node) ? this.record(node, name, captured) : -1;
    const moves = this.viewsIn(node).map((view) => `${view.name} = $move(${view.name});`);
    const replace = moves.length === 0 ? '' : `, replaceViews: ($move) => { ${moves.join(' ')} }`;
    const mark = `{ id: ${id}, ownCount: ${ownCount}, captured: () => [${captured.join(', ')}]${replace} }`;
    this.marks.set(node, mark);
    return mark;
  }

  private classMarkOf(declaration: NamedClass): string {
    const captured: string[] = [];
    const isOfInstance = (member: Member): boolean => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
    const ids = declaration.members
      .filter(isMember)
      .filter(isOfInstance)
      .map((member) => [
        member.name.text,
        this.record(member, `${declaration.name.text}.${member.name.text}`, captured),
      ]);
    this.members.set(declaration, Object.fromEntries(ids));
    return `${this.classes.indexOf(declaration)}, () => [${captured.join(', ')}]`;
  }

  /** Adds a function to the facts, and what it names outside itself to `captured`. Returns its number. */
  private record(node: ts.FunctionLikeDeclaration, name: string, captured: string[]): number {
    const file = this.fileOf(node);
    if (hasTag(node, 'cold')) {
      const cold = this.reader.declaredType(
        (this.checker.getSignatureFromDeclaration(node) as ts.Signature).getReturnType(),
      );
      if (!COLD_RESULTS.includes(cold.kind))
        throw new Error(
          `${file}: ${name} is @cold, so it must give a number, a Boolean, a string, an instance or nothing.`,
        );
      return this.functions.push({ name, file, cold }) - 1;
    }
    const syntax = lower(node, { ...this.options, capture: (text) => placeIn(captured, text) });
    return this.functions.push({ name, file, compiledAs: tagText(node, 'compiledAs'), ...syntax }) - 1;
  }
}

/** It is added if it is not there. */
export function placeIn(texts: string[], text: string): number {
  return texts.includes(text) ? texts.indexOf(text) : texts.push(text) - 1;
}

function isMember(node: ts.Node): node is Member {
  return (
    (ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) && node.body !== undefined && ts.isIdentifier(node.name)
  );
}

/** What messages call a function that may have no name of its own. */
export function nameOf(closure: ts.Node): string {
  const nameIn = (node: ts.Node | undefined): ts.Identifier | undefined => {
    const name = (node as ts.NamedDeclaration | undefined)?.name;
    return name !== undefined && ts.isIdentifier(name) ? name : undefined;
  };
  const named = ts.findAncestor(closure, (each) => nameIn(each) !== undefined);
  const text = nameIn(named)?.text ?? 'a module';
  return named === closure || named === closure.parent ? text : `a closure in ${text}`;
}
