/**
 * Makes an esbuild plugin that rewrites the simulator's inner loops for V8, so that their source can stay plain. There are two
 * rewrites, and docs/performance.md has the gain of each.
 *
 * - Each instance of a class marked `@onePerMachine` gets its methods as closures over itself. V8 compiles a closure that
 *   exists only once with its captured values as constants, so the machine's options, plugins and arrays are folded into
 *   the code, and an option that is off costs nothing. The methods stay on the prototype too, and one that a subclass
 *   overrides gets no closure. The only difference that can be seen is that such an instance has its methods as its own
 *   properties, bound to it.
 * - A module's numeric constants are written in place, because a bundle turns every `const` into a variable. TypeScript's
 *   checker says which declaration each name refers to.
 */
import { readdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { importSource } from './import-source.js';

const { Marking } = await importSource('jit/lowering/marking.ts');
const { hasTag, isRead } = await importSource('jit/lowering/variables.ts');
const MARKS = fileURLToPath(new URL('../jit/facts/marks.ts', import.meta.url));

const { SyntaxKind } = ts;

const COMPILER_OPTIONS = {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  strict: true,
  types: [],
};

/**
 * It rewrites these TypeScript files, and those under these folders. With `isHot`, it also marks them for the compiler in jit/, and after
 * the build its `facts()` are those of the files that `isHot` accepts.
 */
export function specialise(places, { closures = true, constants = true, isHot } = {}) {
  const paths = places.flatMap((place) =>
    (place.endsWith('.ts') ? [place] : readdirSync(place, { recursive: true }).map((path) => join(place, path)))
      .filter((path) => path.endsWith('.ts'))
      .map((path) => resolve(path))
      .sort(),
  );
  const program = ts.createProgram(paths, COMPILER_OPTIONS);
  const checker = program.getTypeChecker();
  const files = paths.map((path) => program.getSourceFile(path));
  const constantOf = (node) =>
    ts.isPropertyAccessExpression(node) ? checker.getConstantValue(node) : valueOf(node, checker);
  const nameOf = ({ fileName }) => [relative('', fileName).replaceAll('\\', '/')].find(isHot);
  const marking = isHot && new Marking({ checker, files, nameOf, textOf, constantOf, marksPath: MARKS });

  /** The text of a node, with every rewrite made within it. */
  function textOf(node) {
    const value = constants && ts.isIdentifier(node) && isRead(node) ? valueOf(node, checker) : undefined;
    if (value !== undefined) return `(${Object.is(value, -0) ? '-0' : value})`;
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isPartOfTypeNode(node))
      return node.getText();
    const source = node.getSourceFile().text;
    let position = node.getStart();
    let text = '';
    ts.forEachChild(node, (child) => {
      text += source.slice(position, child.getStart());
      // Closures come first, so that the initialiser of any field may call them.
      if (closures && ts.isClassDeclaration(node) && child === node.members[0]) text += closuresOf(node);
      text += textOf(child);
      position = child.end;
    });
    text += source.slice(position, node.end);
    return marking ? marking.marked(node, text) : text;
  }

  function closuresOf(declaration) {
    if (!hasTag(declaration, 'onePerMachine') || declaration.name === undefined) return '';
    const fields = declaration.members.filter(canBeClosure).map(({ name: { text: name }, parameters, body }) => {
      const method = `${declaration.name.text}.prototype.${name}`;
      const closure = `(${parameters.map(textOf).join(', ')}) => ${textOf(body)}`;
      return `${name} = this.${name} === ${method} ? ${marking?.bound(closure, method) ?? closure} : this.${name};\n`;
    });
    return fields.join('');
  }

  // All are rewritten now and in order, so that the same source always gives the same numbers to its functions.
  const rewritten = new Map(files.map((file, index) => [paths[index], textOf(file)]));
  return {
    facts: () => marking.facts(),
    plugin: {
      name: 'specialise',
      setup(build) {
        // A closure has the name of its method.
        build.initialOptions.logOverride = { ...build.initialOptions.logOverride, 'duplicate-class-member': 'silent' };
        build.onLoad({ filter: /\.ts$/ }, ({ path }) =>
          rewritten.has(path) ? { loader: 'ts', contents: rewritten.get(path) } : undefined,
        );
      },
    },
  };
}

/** An arrow function can be none of these, nor have `arguments` or a `this` parameter. */
function canBeClosure(member) {
  if (!ts.isMethodDeclaration(member) || member.body === undefined || !ts.isIdentifier(member.name)) return false;
  const unsuitable = [SyntaxKind.StaticKeyword, SyntaxKind.AsyncKeyword, SyntaxKind.Decorator];
  if (member.asteriskToken || member.modifiers?.some(({ kind }) => unsuitable.includes(kind))) return false;
  const usesOwnFrame = (node) =>
    (ts.isIdentifier(node) && ['arguments', 'this'].includes(node.text)) || ts.forEachChild(node, usesOwnFrame);
  return !usesOwnFrame(member) && !hasTag(member, 'cold');
}

const OPERATORS = new Map([
  [SyntaxKind.PlusToken, (a, b) => a + b],
  [SyntaxKind.MinusToken, (a, b) => a - b],
  [SyntaxKind.AsteriskToken, (a, b) => a * b],
  [SyntaxKind.AsteriskAsteriskToken, (a, b) => a ** b],
  [SyntaxKind.LessThanLessThanToken, (a, b) => a << b],
  [SyntaxKind.BarToken, (a, b) => a | b],
]);

/** The finite number that an expression always has, if it is made only of literals and of modules' constants. */
function valueOf(node, checker, within = []) {
  if (ts.isNumericLiteral(node)) return finite(Number(node.text));
  if (ts.isParenthesizedExpression(node)) return valueOf(node.expression, checker, within);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
    return finite(-valueOf(node.operand, checker, within));
  if (ts.isBinaryExpression(node) && OPERATORS.has(node.operatorToken.kind)) {
    const operands = [node.left, node.right].map((operand) => valueOf(operand, checker, within));
    return operands.includes(undefined) ? undefined : finite(OPERATORS.get(node.operatorToken.kind)(...operands));
  }
  const declaration = ts.isIdentifier(node) ? moduleConstantOf(node, checker) : undefined;
  if (declaration === undefined || within.includes(declaration)) return undefined;
  return valueOf(declaration.initializer, checker, [...within, declaration]);
}

function moduleConstantOf(identifier, checker) {
  const named = checker.getSymbolAtLocation(identifier);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const declaration = symbol?.valueDeclaration;
  if (declaration === undefined || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return undefined;
  const list = declaration.parent;
  const isConstant = (list.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
  return isConstant && ts.isSourceFile(list.parent.parent) ? declaration : undefined;
}

function finite(value) {
  return Number.isFinite(value) ? value : undefined;
}
