/** Cuts source text into statements, and statements into their parts. A label is a statement of its own. */
import { plainCharacters } from '../../../../kernel/index.js';
import { type Diagnostics, quote, slice, SourceError, type Span } from './diagnostics.js';

export const NAME = /[A-Za-z_.$\u00c0-\ufefe][\w.$\u00c0-\ufefe]*/;
/** A string or a character constant, inside which no other syntax applies. Either may lack its closing quote. */
export const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'(?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}|.)|[^\\\n])'?/;

export const ASSIGNMENT = new RegExp(`^(${NAME.source})\\s*(==?)`);

const WHOLE_NAME = new RegExp(`^${NAME.source}$`);
const BOUNDARY = new RegExp(`${QUOTED.source}|#(?=[-+]?\\d)|(?:#|//)[^\\n]*|/\\*[^]*?(?:\\*/|$)|[;\\n]|$`, 'g');
const NESTING = new RegExp(`${QUOTED.source}|[(),]`, 'g');
/** In a macro's body, a label may contain \name, \@ and \(). */
const LABEL = /\s*(?:[\w.$\u00c0-\ufefe\\][\w.$\u00c0-\ufefe\\@()]*|"[^"\\]+")\s*:/y;

/** After this, the # of `DADDUI R1,R1,#-8` marks a number. As a comment, it would leave an operand missing. */
const AWAITS_IMMEDIATE =
  /(?:^|[\s:])(?:d?(?:add|sub|and|x?or|slt|s[lr]l|sra)[iu]{0,2}\s+\w+\s*,|lu?i)\s*\w+\s*,\s*$|(?:^|:)\s*trap\s+$/i;
const TYPOGRAPHY = new RegExp(
  `${QUOTED.source}|[\u201c\u201e]([^\u201c-\u201e"\\n]*)[\u201c\u201d"]|[^\\0-\\x7f]`,
  'g',
);

/** What is between quotes is data, and stays as it is. */
function withPlainCharacters(source: string): string {
  return source.replace(TYPOGRAPHY, (token, contents?: string) =>
    contents !== undefined ? `"${contents}"` : /^["']/.test(token) ? token : plainCharacters(token),
  );
}

export function splitStatements(
  written: string,
  diagnostics: Diagnostics,
  expandedAt?: Span,
  file?: Span['file'],
): Span[] {
  const source = withPlainCharacters(written);
  const statements: Span[] = [];
  let [line, lineStart, position] = [1, 0, 0];
  let start = { line, column: 1, file };
  let semicolon: Span['semicolon'];
  /** How many statements came before this line. */
  let earlier = 0;
  let text = '';
  /** Whether `text` has more than labels in it. */
  let isUnderWay = false;
  for (let isLast = false; !isLast;) {
    BOUNDARY.lastIndex = position;
    const { 0: token, index } = BOUNDARY.exec(source) as RegExpExecArray;
    isLast = token === '';
    const plain = source.slice(position, index);
    const last = plain.trimEnd().at(-1);
    if (last !== undefined) isUnderWay = last !== ':';
    text += plain;
    position = index + token.length;
    if (token[0] === '"' || token[0] === "'") {
      text += token;
    } else if (token === '#') {
      if (text.length < 200 && AWAITS_IMMEDIATE.test(text)) text += ' ';
      else position = source.indexOf('\n', index) < 0 ? source.length : source.indexOf('\n', index);
    } else if (token.startsWith('/*')) {
      if (token.length < 4 || !token.endsWith('*/')) {
        const at = expandedAt ?? { text: token, line, column: index - lineStart + 1, file };
        diagnostics.report(at, 'this comment never ends. Close it with */.');
      }
      const lines = token.split('\n');
      line += lines.length - 1;
      if (lines.length > 1) lineStart = index + token.lastIndexOf('\n') + 1;
      // Blanks keep the columns of what follows on the same line. A statement may also run on across the comment.
      if (lines.length === 1 || isUnderWay) text += ' '.repeat(token.length);
      else endStatement();
    } else {
      if (token === '\n') [line, lineStart] = [line + 1, position];
      endStatement();
      if (token === ';') semicolon = { line, opensLine: statements.length === earlier };
      if (token === '\n') [semicolon, earlier] = [undefined, statements.length];
    }
  }
  return statements;

  function endStatement(): void {
    const whole = { ...(expandedAt ?? start), text };
    const add = (span: Span): number => statements.push(semicolon ? { ...span, semicolon } : span);
    let from = (LABEL.lastIndex = 0);
    for (; LABEL.test(text); from = LABEL.lastIndex) add(slice(whole, from, LABEL.lastIndex));
    const rest = slice(whole, from);
    if (rest.text !== '') add(rest);
    [text, isUnderWay] = ['', false];
    start = { line, column: position - lineStart + 1, file };
  }
}

/** The name that a statement defines, if it is a label. */
export function labelOf({ text }: Span): string | undefined {
  LABEL.lastIndex = 0;
  return text.endsWith(':') && LABEL.test(text) ? text.slice(0, -1).trimEnd() : undefined;
}

/** A statement's mnemonic or directive, in lower case, and what follows it. */
export function splitKeyword(statement: Span): [keyword: string, rest: Span] {
  const end = statement.text.search(/[^\w.$]|$/);
  return [statement.text.slice(0, end).toLowerCase(), slice(statement, end)];
}

/** Splits at the commas that are outside quotes and parentheses. */
export function splitList(list: Span): Span[] {
  if (list.text === '') return [];
  const items: Span[] = [];
  let [start, depth] = [0, 0];
  NESTING.lastIndex = 0;
  for (let match; (match = NESTING.exec(list.text));) {
    if (match[0] === '(') depth++;
    else if (match[0] === ')') depth--;
    else if (match[0] === ',' && depth <= 0) {
      items.push(slice(list, start, match.index));
      start = match.index + 1;
    }
  }
  items.push(slice(list, start));
  return items;
}

/** A directive's arguments. `usage` names them, with the optional ones in brackets: "size[, fill]". */
export function splitArguments(list: Span, usage: string, items = splitList(list)): Span[] {
  if (items.length < usage.split('[')[0].split(',').length || items.length > usage.split(',').length) {
    throw new SourceError(list, `wrong number of arguments. Write: ${usage}.`);
  }
  return items;
}

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

export function unquoted(text = ''): string {
  return /^"[^]*"$/.test(text) ? text.slice(1, -1) : text;
}

/** A name may be in quotes, as clang writes any that is not ASCII. */
export function parseName(span: Span): string {
  const name = unquoted(span.text);
  if (isName(name)) return name;
  throw new SourceError(
    span,
    `${quote(span.text)} is not a name. Use letters, digits, _, . and $, with no digit first.`,
  );
}
