/** Places in the source, and the list of what is wrong at them. */
import { TagbusError } from '../../../../kernel/index.js';

/** A piece of source text that knows where it came from. Lines and columns count from 1. */
export interface Span {
  readonly text: string;
  readonly line: number;
  readonly column: number;
  /** Set when the text was generated, so that all of it has one column. It says from what, or is empty. */
  readonly origin?: string;
  /** Set in an included file. Its `line` is the one in the main file that brought it in. */
  readonly file?: { readonly name: string; readonly line: number };
  /** Set on a statement that follows a semicolon on its line, and so may be a comment. */
  readonly semicolon?: { readonly line: number; readonly opensLine: boolean };
}

/** A part of a span, without the blanks around it. */
export function slice(span: Span, start: number, end?: number): Span {
  const part = span.text.slice(start, end);
  const text = part.trimStart();
  const column = span.origin === undefined ? span.column + start + part.length - text.length : span.column;
  return { text: text.trimEnd(), line: span.line, column, origin: span.origin, file: span.file };
}

/** Text that the assembler made up, whose errors are reported at `at`. */
export function generated(text: string, at: Span, origin = at.origin ?? ''): Span {
  return { text, line: at.line, column: at.column, origin, file: at.file };
}

export function mainLineOf(at: Span): number {
  return at.file?.line ?? at.line;
}

/** Source text for a message, cut short if it is long. */
export function quote(text: string): string {
  const shown = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${shown.replace(/\p{Cc}/gu, (control) => (control === '\t' ? ' ' : '?'))}"`;
}

/** Abandons one statement. Assembly goes on, to find the file's other errors. */
export class SourceError extends Error {
  constructor(
    readonly at: Span,
    message: string,
  ) {
    super(message);
  }
}

/** Abandons the file, because a limit has been passed. */
export class LimitError extends SourceError {}

/** Abandons a statement that depends on something whose error has been listed. It is made once, as it may be thrown often. */
export const ALREADY_REPORTED = new Error('An error has been listed.');

const MAX_ERRORS = 50;
/** A repeated block makes the same error again and again. It is listed once, but explaining it takes time. */
const MAX_REPEATS = 200;

export class Diagnostics {
  private readonly errors = new Map<string, Span>();
  private repeats = 0;
  /** What to add to any error on a line, by its file and number. */
  private readonly lineHints = new Map<string, string>();
  readonly warnings = new Set<string>();

  constructor(private readonly fileName: string) {}

  report(at: Span, message: string): void {
    const origin = at.origin ? ` (${at.origin})` : '';
    const line = this.lineOf(at);
    const text = `${line}:${at.column}: ${message}${this.lineHints.get(line) ?? ''}${origin}`;
    if (this.errors.has(text) ? ++this.repeats > MAX_REPEATS : this.errors.size === MAX_ERRORS) {
      throw new TagbusError(
        `${this.list()}\n${this.fileName}: stopped after ${this.errors.size + this.repeats} errors.`,
      );
    }
    this.errors.set(text, at);
  }

  warn(at: Span, message: string): void {
    this.warnings.add(`${this.lineOf(at)}:${at.column}: ${message}`);
  }

  hintOnLine(at: Span, hint: string): void {
    this.lineHints.set(this.lineOf(at), ` ${hint}`);
  }

  /** Does `work`, listing its error if it has one. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error === ALREADY_REPORTED) return;
      if (!(error instanceof SourceError)) throw error;
      this.report(error.at, error.message);
      if (error instanceof LimitError) this.throwIfAny();
    }
  }

  get hasErrors(): boolean {
    return this.errors.size > 0;
  }

  throwIfAny(): void {
    if (this.hasErrors) throw new TagbusError(this.list());
  }

  private lineOf({ file, line }: Span): string {
    return `${file?.name ?? this.fileName}:${line}`;
  }

  private list(): string {
    const inOrder = [...this.errors].sort(
      ([, a], [, b]) => mainLineOf(a) - mainLineOf(b) || a.line - b.line || a.column - b.column,
    );
    return inOrder.map(([text]) => text).join('\n');
  }
}
