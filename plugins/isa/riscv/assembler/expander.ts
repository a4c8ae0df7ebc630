/** Walks the statements, carrying out conditionals, repetitions, macros and inclusions, and passes on the rest. */
import type { Assembly } from './assembly.js';
import { noteRarsSyntax } from './conventions.js';
import { generated, LimitError, quote, slice, SourceError, type Span } from './diagnostics.js';
import { bindArguments, type Macro, parseParameters, splitMacroArguments, substitute } from './macros.js';
import { bindRarsCall, defineRarsMacro, parseTextEquate, type RarsMacro, replaceWords } from './rars-macros.js';
import type { SourceFiles } from './source-files.js';
import { labelOf, parseName, splitArguments, splitKeyword, splitStatements, unquoted } from './statements.js';

const MAX_DEPTH = 200;
const MAX_EXPANDED_STATEMENTS = 500_000;
const MAX_EXPANDED_CHARACTERS = 16_000_000;

type Test = (assembly: Assembly, list: Span) => boolean;

const not =
  (test: Test): Test =>
  (assembly, list) =>
    !test(assembly, list);
const isZero: Test = (assembly, list) => assembly.constant(list) === 0n;
const isNegative: Test = (assembly, list) => assembly.constant(list) < 0n;
const isPositive: Test = (assembly, list) => assembly.constant(list) > 0n;
const isDefined: Test = (assembly, list) => assembly.symbols.isDefined(parseName(list));
const isBlank: Test = (_, list) => list.text === '';
const areSame: Test = (_, list) => {
  const [first, second] = splitArguments(list, 'text, text');
  return first.text === second.text;
};

// prettier-ignore
const TESTS = new Map<string, Test>([
  ['.if', not(isZero)], ['.ifne', not(isZero)], ['.ifeq', isZero],
  ['.iflt', isNegative], ['.ifge', not(isNegative)], ['.ifgt', isPositive], ['.ifle', not(isPositive)],
  ['.ifdef', isDefined], ['.ifndef', not(isDefined)], ['.ifnotdef', not(isDefined)],
  ['.ifb', isBlank], ['.ifnb', not(isBlank)],
  ['.ifc', areSame], ['.ifnc', not(areSame)], ['.ifeqs', areSame], ['.ifnes', not(areSame)],
]);

/** The directives that open a block, and the one that closes each. */
// prettier-ignore
const BLOCKS = new Map([['.macro', '.endm'], ['.rept', '.endr'], ['.irp', '.endr'], ['.irpc', '.endr']]);

export const EXPANDER_DIRECTIVES = [...TESTS.keys(), ...BLOCKS.keys(), ...BLOCKS.values()].concat(
  '.else .elseif .endif .exitm .purgem .end .end_macro .include'.split(' '),
);

interface Conditional {
  readonly at: Span;
  /** `waiting` is skipping while no arm has been taken; `finished` is skipping to the end. */
  state: 'active' | 'waiting' | 'finished';
  hasElse: boolean;
}

export class Expander {
  private readonly macros = new Map<string, Macro>();
  /** By name, and then by number of parameters. */
  private readonly rarsMacros = new Map<string, Map<number, RarsMacro>>();
  private readonly textEquates = new Map<string, string>();
  private readonly conditionals: Conditional[] = [];
  /** Set by `.exitm` and `.end`, until what they leave has been left. */
  private leaving?: 'macro' | 'file';
  private depth = 0;
  private macroDepth = 0;
  private calls = 0;
  private expandedStatements = 0;
  private expandedCharacters = 0;

  constructor(
    private readonly assembly: Assembly,
    private readonly files: SourceFiles,
    private readonly assembleStatement: (statement: Span) => void,
  ) {}

  expandFile(statements: readonly Span[]): void {
    this.walk(statements);
    for (const { at } of this.conditionals)
      this.assembly.diagnostics.report(at, 'this conditional never ends. Add .endif.');
  }

  macroNames(): string[] {
    return [...this.macros.keys(), ...this.rarsMacros.keys()];
  }

  private walk(statements: readonly Span[]): void {
    for (let index = 0; index < statements.length && !this.leaving; index++) {
      this.assembly.diagnostics.attempt(() => {
        const at = this.withEquatesReplaced(statements[index]);
        const [keyword, list] = keywordOf(at);
        if (this.conditional(keyword, list, at) || !this.isActive()) return;
        if (!BLOCKS.has(keyword)) return this.statement(keyword, list, at);
        const start = index;
        index = endOfBlock(statements, start);
        if (index === statements.length)
          throw new SourceError(at, `this ${keyword} never ends. Add ${BLOCKS.get(keyword)}.`);
        const body = statements.slice(start + 1, index);
        if (keywordOf(statements[index])[0] === '.end_macro') this.defineRarsMacro(list, body);
        else this.block(keyword, list, body, at);
      });
    }
  }

  private withEquatesReplaced(at: Span): Span {
    if (this.textEquates.size === 0) return at;
    // The name that an .eqv defines must stay, so that a second definition is seen for what it is.
    const [kept = ''] = /^\.eqv\s+[^\s,]+/i.exec(at.text) ?? [];
    const rest = replaceWords(at.text.slice(kept.length), this.textEquates, (length) => this.charge(at, 0, length));
    return { ...at, text: kept + rest };
  }

  private isActive(): boolean {
    return (this.conditionals.at(-1)?.state ?? 'active') === 'active';
  }

  /** Returns whether the statement was part of a conditional's frame. */
  private conditional(keyword: string, list: Span, at: Span): boolean {
    const decide = (conditional: Conditional, test: Test): void => {
      // If the test has an error, no arm is taken.
      conditional.state = 'finished';
      conditional.state = test(this.assembly, list) ? 'active' : 'waiting';
    };
    const test = TESTS.get(keyword);
    if (test !== undefined) {
      const isReached = this.isActive();
      const opened: Conditional = { at, state: 'finished', hasElse: false };
      this.conditionals.push(opened);
      if (isReached) decide(opened, test);
      return true;
    }
    if (keyword !== '.else' && keyword !== '.elseif' && keyword !== '.endif') return false;
    const open = keyword === '.endif' ? this.conditionals.pop() : this.conditionals.at(-1);
    if (open === undefined) throw new SourceError(at, `${keyword} has no .if before it. Add one, or remove this.`);
    if (keyword === '.endif') return true;
    if (open.hasElse) throw new SourceError(at, `${keyword} follows this conditional's .else. Put the .else last.`);
    open.hasElse = keyword === '.else';
    if (open.state === 'waiting') decide(open, open.hasElse ? () => true : not(isZero));
    else open.state = 'finished';
    return true;
  }

  private statement(keyword: string, list: Span, at: Span): void {
    const macro = this.macros.get(keyword);
    if (macro !== undefined) return this.call(macro, list, at);
    const namesakes = this.rarsMacros.get(keyword);
    if (namesakes !== undefined) return this.callRarsMacro(namesakes, list, at);
    switch (keyword) {
      case '.include':
      case '.import':
        return this.files.include(list, (statements, characters) => {
          this.charge(at, Math.max(1, statements.length), characters);
          this.nested(statements, at);
        });
      case '.eqv':
        return this.equate(list, at);
      case '.end_macro':
      case '.endm':
      case '.endr':
        throw new SourceError(at, `${keyword} has no block to close. Remove it.`);
      case '.exitm':
        if (this.macroDepth === 0) throw new SourceError(at, '.exitm is outside any macro. Remove it.');
        this.leaving = 'macro';
        return;
      case '.end':
        this.leaving = 'file';
        this.conditionals.length = 0;
        return;
      case '.purgem':
        if (this.macros.delete(list.text.toLowerCase())) return;
        throw new SourceError(list, `there is no macro ${quote(list.text)} to remove. Check its name.`);
      default:
        this.assembleStatement(at);
    }
  }

  private equate(list: Span, at: Span): void {
    if (/^[^\s,]+\s+[^\s,]/.test(list.text)) noteRarsSyntax(this.assembly.conventions);
    const equate = parseTextEquate(list);
    if (equate === undefined) return this.assembleStatement(at);
    const [name, text] = equate;
    if ((this.textEquates.get(name) ?? text) !== text)
      throw new SourceError(list, `${quote(name)} is already defined. Rename one.`);
    this.textEquates.set(name, text);
  }

  private defineRarsMacro(list: Span, body: readonly Span[]): void {
    noteRarsSyntax(this.assembly.conventions);
    const nameEnd = list.text.search(/[\s(]|$/);
    const macro = defineRarsMacro(parseName(slice(list, 0, nameEnd)), slice(list, nameEnd), body);
    const key = macro.name.toLowerCase();
    const namesakes = this.rarsMacros.get(key) ?? new Map<number, RarsMacro>();
    // As in RARS the first definition stands, so a file of macros may be included twice.
    if (!namesakes.has(macro.parameters.length)) namesakes.set(macro.parameters.length, macro);
    this.rarsMacros.set(key, namesakes);
  }

  private callRarsMacro(namesakes: ReadonlyMap<number, RarsMacro>, list: Span, at: Span): void {
    const [macro, values] = bindRarsCall(namesakes, list, at, this.calls++);
    this.nested(this.instantiate(macro.body, values, at, placeInCall(macro.name, at), replaceWords), at);
  }

  private block(keyword: string, list: Span, body: readonly Span[], at: Span): void {
    if (keyword === '.rept') {
      const count = Number(this.assembly.constant(list));
      if (count < 0) throw new SourceError(list, `this count is ${count}. It must be zero or more.`);
      this.charge(at, count * Math.max(1, body.length), count * lengthOf(body));
      for (let round = 0; round < count && !this.leaving; round++) this.nested(body, at);
      return;
    }
    const nameEnd = list.text.search(/[\s,]|$/);
    const name = parseName(slice(list, 0, nameEnd));
    const afterName = slice(list, nameEnd);
    const rest = afterName.text.startsWith(',') ? slice(afterName, 1) : afterName;
    if (keyword === '.macro') {
      const key = name.toLowerCase();
      if (this.macros.has(key)) throw new SourceError(list, `macro ${name} is already defined. Use .purgem first.`);
      this.macros.set(key, { name, parameters: parseParameters(rest), body });
      return;
    }
    const values =
      keyword === '.irp' ? splitMacroArguments(rest).map(({ text }) => unquoted(text)) : [...unquoted(rest.text)];
    for (const value of values.length === 0 ? [''] : values) {
      if (!this.leaving)
        this.nested(
          this.instantiate(body, new Map([[name, value]]), at, (line) => generated('', line)),
          at,
        );
    }
  }

  private call(macro: Macro, list: Span, at: Span): void {
    const values = bindArguments(macro, list, at).set('@', String(this.calls++));
    const body = this.instantiate(macro.body, values, at, placeInCall(macro.name, at));
    const openConditionals = this.conditionals.length;
    this.macroDepth++;
    this.nested(body, at);
    this.macroDepth--;
    if (this.leaving !== 'macro') return;
    this.leaving = undefined;
    this.conditionals.splice(openConditionals);
  }

  private instantiate(
    body: readonly Span[],
    values: Map<string, string>,
    at: Span,
    place: (line: Span) => Span,
    replace = substitute,
  ): Span[] {
    this.charge(at, Math.max(1, body.length), lengthOf(body));
    return body.flatMap((line) => {
      const text = replace(line.text, values, (length) => this.charge(at, 0, length));
      if (text === line.text) return { ...place(line), text };
      const statements = splitStatements(text, this.assembly.diagnostics, place(line));
      this.charge(at, Math.max(0, statements.length - 1), 0);
      return statements;
    });
  }

  private nested(body: readonly Span[], at: Span): void {
    if (++this.depth > MAX_DEPTH) {
      throw new LimitError(at, `macros and repetitions nest more than ${MAX_DEPTH} deep. End the recursion with .if.`);
    }
    this.walk(body);
    this.depth--;
  }

  private charge(at: Span, statements: number, characters: number): void {
    this.expandedStatements += statements;
    this.expandedCharacters += characters;
    if (this.expandedStatements <= MAX_EXPANDED_STATEMENTS && this.expandedCharacters <= MAX_EXPANDED_CHARACTERS)
      return;
    const limits = `${MAX_EXPANDED_STATEMENTS} statements or ${MAX_EXPANDED_CHARACTERS} characters`;
    throw new LimitError(at, `macros and repetitions expand to more than ${limits}. Use a loop, or .fill for data.`);
  }
}

/** What a macro generates belongs to the line that called it. */
function placeInCall(name: string, call: Span): (line: Span) => Span {
  return ({ line, file }) => generated('', call, `in macro ${name}, line ${line}${file ? ` of ${file.name}` : ''}`);
}

/** A label or an assignment has no keyword, whatever its name. */
function keywordOf(statement: Span): [keyword: string, rest: Span] {
  const [keyword, rest] = splitKeyword(statement);
  return [rest.text.startsWith('=') || labelOf(statement) !== undefined ? '' : keyword, rest];
}

function lengthOf(body: readonly Span[]): number {
  return body.reduce((length, { text }) => length + text.length, 0);
}

/** The index of the statement that closes the block opened at `start`, or else the number of statements. */
function endOfBlock(statements: readonly Span[], start: number): number {
  const closer = BLOCKS.get(keywordOf(statements[start])[0]);
  let index = start;
  for (let depth = 0; index < statements.length; index++) {
    const [keyword] = keywordOf(statements[index]);
    if (BLOCKS.get(keyword) === closer) depth++;
    else if ((keyword === '.end_macro' ? '.endm' : keyword) === closer && --depth === 0) break;
  }
  return index;
}
