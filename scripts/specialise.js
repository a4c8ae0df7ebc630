/**
 * An esbuild plugin that rewrites the simulator's inner loops for V8, so that their source can stay plain. It changes
 * no behaviour; the unit tests run the source as written, and one of them compares the bundle with it.
 *
 * - The methods of a class marked `@onePerMachine` become closures over their instance. V8 compiles a closure that
 *   exists only once with its captured values as constants, so the machine's options, plugins and arrays are folded
 *   into the code when it is composed, and an option that is off costs nothing.
 * - Numeric constants are written in place, because a bundle turns every `const` into a variable.
 * - `Math.min` and `Math.max` of two cycles become comparisons, because V8 takes them through floating point.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';

const FOLDERS = ['kernel', 'plugins'];
/** Only here can a minimum meet NaN or a negative zero. */
const REAL_ARITHMETIC = /float|assembler/;
const COMPARISONS = 'const lesser$ = (a, b) => (a < b ? a : b), greater$ = (a, b) => (a > b ? a : b);';

export function specialise(root) {
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true })
      .filter((path) => path.endsWith('.ts'))
      .map((path) => resolve(root, folder, path)),
  );
  const files = new Map(
    paths.map((path) => [path, ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true)]),
  );
  const classes = [...files.values()].flatMap(({ statements }) => statements.filter(ts.isClassDeclaration));
  return {
    name: 'specialise',
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const file = files.get(path);
        return (
          file && {
            loader: 'ts',
            contents: rewrite(file, constantsIn(file, files), classes, !REAL_ARITHMETIC.test(relative(root, path))),
          }
        );
      });
    },
  };
}

function rewrite(file, constants, classes, integersOnly) {
  const edits = [];
  const replace = (node, text) => edits.push({ start: node.getStart(), end: node.end, text });
  const insert = (at, text) => edits.push({ start: at, end: at, text });
  (function visit(node) {
    if (
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
    )
      return;
    if (ts.isMethodDeclaration(node) && becomesClosure(node, classes)) {
      insert(node.name.end, ' = ');
      insert(node.body.getStart(), '=> ');
      insert(node.end, ';');
    } else if (ts.isIdentifier(node) && constants.has(node.text) && node.parent.name !== node) {
      replace(node, `(${constants.get(node.text)})`);
    } else if (
      integersOnly &&
      ts.isCallExpression(node) &&
      node.arguments.length === 2 &&
      !node.arguments.some(ts.isSpreadElement)
    ) {
      const helper = { 'Math.min': 'lesser$', 'Math.max': 'greater$' }[node.expression.getText()];
      if (typeof helper === 'string') replace(node.expression, helper);
    }
    ts.forEachChild(node, visit);
  })(file);
  const edited = edits
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), file.text);
  return COMPARISONS + edited;
}

function becomesClosure(method, classes) {
  const marked = ts.getJSDocTags(method.parent).some(({ tagName }) => tagName.text === 'onePerMachine');
  const isStatic = ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static;
  return (
    marked &&
    method.body !== undefined &&
    !isStatic &&
    !method.asteriskToken &&
    !isOverridden(method.parent, method.name.getText(), classes)
  );
}

/** A closure would hide a subclass's method of the same name. */
function isOverridden(base, name, classes) {
  const subclasses = classes.filter(({ heritageClauses = [] }) =>
    heritageClauses.some(({ types }) => types[0].getText() === base.name.text),
  );
  return subclasses.some(
    (subclass) =>
      subclass.members.some(
        (member) =>
          member.name?.getText() === name &&
          member.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.OverrideKeyword),
      ) || isOverridden(subclass, name, classes),
  );
}

/** The constants with a number for a value that a file declares or imports, as source text by name. */
function constantsIn(file, files) {
  const imported = file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier, importClause }) => {
    const source = files.get(resolve(dirname(file.fileName), moduleSpecifier.text.replace(/\.js$/, '.ts')));
    const names =
      importClause?.namedBindings?.elements?.filter(({ propertyName }) => !propertyName).map(({ name }) => name.text) ??
      [];
    // The kernel's index only passes on what its other files declare.
    const sources = source?.fileName.endsWith(join('kernel', 'index.ts'))
      ? [...files.values()].filter(({ fileName }) => dirname(fileName) === dirname(source.fileName))
      : source
        ? [source]
        : [];
    return sources.flatMap((each) => declaredConstants(each, true)).filter(([name]) => names.includes(name));
  });
  return new Map([...imported, ...declaredConstants(file, false)]);
}

function declaredConstants(file, exportedOnly) {
  return file.statements
    .filter((statement) => ts.isVariableStatement(statement) && statement.declarationList.flags & ts.NodeFlags.Const)
    .filter((statement) => !exportedOnly || statement.modifiers !== undefined)
    .flatMap(({ declarationList }) => [...declarationList.declarations])
    .map(({ name, initializer }) => [name.getText(), initializer?.getText() ?? ''])
    .filter(([name, value]) => /^[A-Z_]+$/.test(name) && /^-?\d[\da-fx_]*( (<<|-) \d+)?$/.test(value));
}
