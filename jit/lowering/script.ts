/**
 * Reads a script that the build has not seen, such as an outside plugin's, as it runs. It is plain JavaScript by then, so
 * nothing is known of its types, and tags mean nothing in it. This file brings in TypeScript, and so is bundled apart.
 */
import ts from 'typescript';
import type { Script } from '../facts/syntax.js';
import { nameOf, placeIn } from './marking.js';
import { lower } from './statements.js';
import { walk } from './variables.js';
import { WriteFinder } from './writes.js';

const FILE = 'script.js';
const OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  noLib: true,
  noResolve: true,
  types: [],
  target: ts.ScriptTarget.ESNext,
};

export function readScript(text: string, name: string): Script {
  const file = ts.createSourceFile(FILE, text, ts.ScriptTarget.ESNext, true);
  const program = ts.createProgram([FILE], OPTIONS, {
    getSourceFile: (path) => (path === FILE ? file : undefined),
    getDefaultLibFileName: () => 'lib.d.ts',
    writeFile() {},
    getCurrentDirectory: () => '',
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
    fileExists: (path) => path === FILE,
    readFile: () => undefined,
  });
  const checker = program.getTypeChecker();
  const { loose, declared } = new WriteFinder(checker, [file]);
  const byField = [...declared].map(
    ([field, writes]) => [ts.getNameOfDeclaration(field)?.getText() ?? '', writes] as const,
  );

  return {
    writes: [...Object.entries(loose), ...byField],
    functionAt(line, column, source) {
      const position = file.getLineStarts()[line] + column;
      let found: ts.FunctionLikeDeclaration | undefined;
      walk(file, (node) => {
        if (position < node.pos || position >= node.end) return false;
        if (ts.isFunctionLike(node) && node.getText().endsWith(source)) found = node as ts.FunctionLikeDeclaration;
        return true;
      });
      if (found === undefined) return undefined;
      const captured: string[] = [];
      const syntax = lower(found, {
        checker,
        constantOf: (node) =>
          ts.isNumericLiteral(node) && Number.isFinite(Number(node.text)) ? Number(node.text) : undefined,
        textOf: (node) => node.getText(),
        // The host's debugger shows a closure's variables, but not its `this`.
        capture: (each) => (each === 'this' ? undefined : placeIn(captured, each)),
      });
      return { syntax: { ...syntax, words: [], name: nameOf(found), file: name }, captured };
    },
  };
}
