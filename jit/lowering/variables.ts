/** Questions about declarations and variables, answered by TypeScript's checker. */
import ts from 'typescript';

const { SyntaxKind } = ts;

/** It passes over what is within a node for which `visit` gives false. */
export function walk(node: ts.Node, visit: (node: ts.Node) => unknown): void {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

export function isWithin(node: ts.Node | undefined, ancestor: ts.Node): boolean {
  return ts.findAncestor(node, (each) => each === ancestor) !== undefined;
}

export function hasTag(node: ts.Node, name: string): boolean {
  return ts.getJSDocTags(node).some(({ tagName }) => tagName.text === name);
}

export function tagText(node: ts.Node, name: string): string | undefined {
  return ts.getTextOfJSDocComment(ts.getJSDocTags(node).find(({ tagName }) => tagName.text === name)?.comment);
}

/** What an imported name stands for. Any other stands for itself. */
export function originOf(symbol: ts.Symbol | undefined, checker: ts.TypeChecker): ts.Symbol | undefined {
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether a field or parameter is declared as an enumeration, or by an alias that has the tag `@word`. */
export function isWord(
  declaration: ts.ParameterDeclaration | ts.PropertyDeclaration,
  checker: ts.TypeChecker,
): boolean {
  if (checker.getTypeAtLocation(declaration).flags & ts.TypeFlags.EnumLike) return true;
  const { type } = declaration;
  const named = type && ts.isTypeReferenceNode(type) ? checker.getSymbolAtLocation(type.typeName) : undefined;
  return originOf(named, checker)?.declarations?.some((each) => hasTag(each, 'word')) ?? false;
}

/** The variable that an identifier names. A parameter that also declares a field counts as the parameter. */
export function symbolOf(identifier: ts.Identifier, checker: ts.TypeChecker): ts.Symbol | undefined {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent);
  return checker.getSymbolAtLocation(identifier);
}

/** Whether an identifier is an expression, rather than the name of something that is declared or selected. */
export function isRead(identifier: ts.Identifier): boolean {
  return ['name', 'propertyName', 'label'].every((role) => Reflect.get(identifier.parent, role) !== identifier);
}

export function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

/** 1 for `++`, -1 for `--`, and 0 for any other expression. */
export function stepOf(node: ts.Node | undefined): number {
  if (node === undefined || !(ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))) return 0;
  return Number(node.operator === SyntaxKind.PlusPlusToken) - Number(node.operator === SyntaxKind.MinusMinusToken);
}

/** What a node assigns to, through any pattern. */
export function targetsOf(node: ts.Node): ts.Node[] {
  if (ts.isBinaryExpression(node)) return isAssignment(node) ? targetsIn(node.left) : [];
  if (stepOf(node) !== 0) return targetsIn((node as ts.PrefixUnaryExpression).operand);
  if (ts.isDeleteExpression(node)) return [node.expression];
  const isLoop = ts.isForOfStatement(node) || ts.isForInStatement(node);
  return isLoop && !ts.isVariableDeclarationList(node.initializer) ? targetsIn(node.initializer) : [];
}

function targetsIn(pattern: ts.Node): ts.Node[] {
  if (ts.isArrayLiteralExpression(pattern)) return pattern.elements.flatMap(targetsIn);
  if (ts.isObjectLiteralExpression(pattern)) return pattern.properties.flatMap(targetsIn);
  if (ts.isPropertyAssignment(pattern)) return targetsIn(pattern.initializer);
  if (ts.isShorthandPropertyAssignment(pattern)) return [pattern.name];
  if (ts.isBinaryExpression(pattern)) return targetsIn(pattern.left);
  const wraps = ts.isParenthesizedExpression(pattern) || ts.isSpreadElement(pattern) || ts.isSpreadAssignment(pattern);
  return wraps ? targetsIn(pattern.expression) : [pattern];
}

export type Assignments = ReadonlyMap<ts.Symbol | undefined, number>;

const assignedByFile = new WeakMap<ts.SourceFile, Assignments>();

/** For each variable that a file assigns after declaring it: in how many places. */
export function assignedSymbolsIn(file: ts.SourceFile, checker: ts.TypeChecker): Assignments {
  const known = assignedByFile.get(file);
  if (known !== undefined) return known;
  const counts = new Map<ts.Symbol | undefined, number>();
  walk(file, (node) => {
    for (const target of targetsOf(node).filter(ts.isIdentifier)) {
      const symbol = symbolOf(target, checker);
      counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    }
  });
  assignedByFile.set(file, counts);
  return counts;
}

/** The variables of enclosing functions that a node names, and whether it uses their `this`. */
export function freeVariablesOf(root: ts.Node, checker: ts.TypeChecker): { symbols: ts.Symbol[]; usesThis: boolean } {
  const symbols = new Set<ts.Symbol>();
  let usesThis = false;
  walk(root, (node) => {
    if (ts.isPartOfTypeNode(node)) return false;
    if (node.kind === SyntaxKind.ThisKeyword) {
      const owner = ts.findAncestor(
        node,
        (each) => (ts.isFunctionLike(each) && !ts.isArrowFunction(each)) || ts.isClassLike(each),
      );
      usesThis ||= owner !== undefined && !isWithin(owner, root);
    }
    if (!ts.isIdentifier(node) || !(isRead(node) || ts.isShorthandPropertyAssignment(node.parent))) return true;
    const symbol = symbolOf(node, checker);
    const declaration = symbol?.valueDeclaration;
    if (declaration && !isWithin(declaration, root) && ts.findAncestor(declaration.parent, ts.isFunctionLike))
      symbols.add(symbol);
    return true;
  });
  return { symbols: [...symbols], usesThis };
}
