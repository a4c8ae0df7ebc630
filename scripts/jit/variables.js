/** Questions about variables, answered by TypeScript's checker. */
import ts from 'typescript';

const { SyntaxKind } = ts;

export function walk(node, visit) {
  if (visit(node) !== false) ts.forEachChild(node, (child) => walk(child, visit));
}

export function isWithin(node, ancestor) {
  return ts.findAncestor(node, (each) => each === ancestor) !== undefined;
}

export function hasTag(node, name) {
  return ts.getJSDocTags(node).some(({ tagName }) => tagName.text === name);
}

export function tagText(node, name) {
  return ts.getJSDocTags(node).find(({ tagName }) => tagName.text === name)?.comment;
}

/** Whether a field or parameter is declared as an enumeration of numbers, or by an alias that has the tag `@word`. */
export function isWord(declaration, checker) {
  const { flags } = checker.getTypeAtLocation(declaration);
  if (flags & ts.TypeFlags.EnumLike) return true;
  const named = declaration.type?.typeName && checker.getSymbolAtLocation(declaration.type.typeName);
  const alias = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  return alias?.declarations?.some((each) => hasTag(each, 'word')) ?? false;
}

/** The variable that an identifier names. A parameter that also declares a field counts as the parameter. */
export function symbolOf(identifier, checker) {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return checker.getShorthandAssignmentValueSymbol(parent);
  return checker.getSymbolAtLocation(identifier);
}

/** Whether an identifier is an expression, rather than the name of something that is declared or selected. */
export function isRead(identifier) {
  const { parent } = identifier;
  return parent.name !== identifier && parent.propertyName !== identifier && parent.label !== identifier;
}

/** What a node assigns to, through any pattern. */
export function targetsOf(node) {
  const inPattern = (target) => {
    if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(inPattern);
    if (ts.isObjectLiteralExpression(target))
      return target.properties.flatMap((each) => inPattern(each.initializer ?? each.name ?? each));
    if (ts.isBinaryExpression(target)) return inPattern(target.left);
    return ts.isParenthesizedExpression(target) || ts.isSpreadElement(target) || ts.isSpreadAssignment(target)
      ? inPattern(target.expression)
      : [target];
  };
  const token = node.operatorToken?.kind;
  if (token >= SyntaxKind.FirstAssignment && token <= SyntaxKind.LastAssignment) return inPattern(node.left);
  if (node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken)
    return inPattern(node.operand);
  if (ts.isDeleteExpression(node)) return [node.expression];
  const isLoop = ts.isForOfStatement(node) || ts.isForInStatement(node);
  return isLoop && !ts.isVariableDeclarationList(node.initializer) ? inPattern(node.initializer) : [];
}

const assignedByFile = new WeakMap();

/** For each variable that a file assigns after declaring it: in how many places. */
export function assignedSymbolsIn(file, checker) {
  if (assignedByFile.has(file)) return assignedByFile.get(file);
  const counts = new Map();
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
export function freeVariablesOf(root, checker) {
  const symbols = new Set();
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
  return { symbols, usesThis };
}
