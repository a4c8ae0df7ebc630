/** The file being assembled and those that it includes, as statements. */
import { TagbusError } from '../../../../kernel/index.js';
import type { AssemblyOptions, IncludedFile } from '../../../contracts/index.js';
import { type Diagnostics, LimitError, quote, SourceError, type Span } from './diagnostics.js';
import { COMPUTED_NAME, withoutSemicolonComments } from './semicolon-comments.js';
import { splitStatements, unquoted } from './statements.js';

const MAX_INCLUDED_FILES = 200;
const MACRO_OR_INCLUDE = /\.macro[ \t]+([\w.$\\]+)|^[ \t]*\.(?:include|import)[ \t]+"?([^"\s]+)/gim;

export class SourceFiles {
  /** By the includer's path and the path as written. A failure is kept as its message. */
  private readonly files = new Map<string, IncludedFile | string>();
  /** The included files that are being assembled, from the outermost. */
  private readonly open: string[] = [];
  /** Every name that may be a macro. They are needed ahead of time, to tell a call from a comment after a semicolon. */
  private readonly macroNames = new Set<string>();

  constructor(
    private readonly options: AssemblyOptions,
    private readonly diagnostics: Diagnostics,
  ) {}

  main(text: string): readonly Span[] {
    this.findMacros({ path: this.mainPath, text }, new Set());
    return withoutSemicolonComments(splitStatements(text, this.diagnostics), this.macroNames, this.diagnostics);
  }

  /** Gives `assemble` the statements of the file that `list` names, and the length of its text. */
  include(list: Span, assemble: (statements: readonly Span[], characters: number) => void): void {
    const written = unquoted(list.text);
    if (written === '') throw new SourceError(list, 'the file has no name. Write .include "macros.s".');
    const found = this.read(written, this.open.at(-1) ?? this.mainPath);
    if (found === undefined)
      throw new LimitError(list, `more than ${MAX_INCLUDED_FILES} files are included. Join some of them.`);
    if (typeof found === 'string') throw new SourceError(list, `cannot include ${quote(written)}: ${found}`);
    if (found.path === this.mainPath || this.open.includes(found.path))
      throw new SourceError(list, `${quote(written)} would be included inside itself. Remove this line.`);
    const file = { name: written, line: list.file?.line ?? list.line };
    const statements = splitStatements(found.text, this.diagnostics, undefined, file);
    this.open.push(found.path);
    try {
      assemble(withoutSemicolonComments(statements, this.macroNames, this.diagnostics), found.text.length);
    } finally {
      this.open.pop();
    }
  }

  private get mainPath(): string {
    return this.options.path ?? this.options.name;
  }

  /** Undefined if there are too many files. */
  private read(written: string, from: string): IncludedFile | string | undefined {
    const key = `${from}\n${written}`;
    if (this.files.has(key) || this.files.size === MAX_INCLUDED_FILES) return this.files.get(key);
    try {
      this.files.set(key, this.options.include?.(written, from) ?? 'there are no files here. Paste its text in.');
    } catch (error) {
      if (!(error instanceof TagbusError)) throw error;
      this.files.set(key, error.message);
    }
    return this.files.get(key);
  }

  private findMacros({ path, text }: IncludedFile, seen: Set<string>): void {
    seen.add(path);
    for (const [, macro, included] of text.matchAll(MACRO_OR_INCLUDE)) {
      if (macro !== undefined) this.macroNames.add(macro.includes('\\') ? COMPUTED_NAME : macro.toLowerCase());
      const file = included && this.read(included, path);
      if (typeof file === 'object' && !seen.has(file.path)) this.findMacros(file, seen);
    }
  }
}
