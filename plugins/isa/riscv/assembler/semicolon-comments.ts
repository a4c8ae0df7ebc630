/** GNU's syntax separates statements with a semicolon, and textbooks begin a comment with one. What follows tells which. */
import { suggest } from '../../../../kernel/index.js';
import { type Diagnostics, quote, type Span } from './diagnostics.js';
import { Mnemonics } from './instructions.js';
import { splitValues } from './missing-commas.js';
import { fitsSomeForm, registerOf } from './operands.js';
import { readInstruction } from './spellings.js';
import { ASSIGNMENT, labelOf, splitKeyword } from './statements.js';
import { extensionOf } from './unknown-mnemonics.js';

/** `doubtful` is valid as a statement but common as a remark: `; i = 0`, `; Output:`, or code that is commented out. */
type Reading = 'statement' | 'doubtful' | 'prose';

/** Among the names of macros, it stands for those that are not known until they are expanded. */
export const COMPUTED_NAME = '\\';

const MAX_LISTED_LINES = 10;

/** What is doubtful counts as a comment only in a file that has prose after some other semicolon. */
export function withoutSemicolonComments(
  statements: readonly Span[],
  macros: ReadonlySet<string>,
  diagnostics: Diagnostics,
): readonly Span[] {
  if (!statements.some(({ semicolon }) => semicolon)) return statements;
  // Where one macro names another, any word may be a call.
  if (macros.has(COMPUTED_NAME)) return statements;
  const readings: Reading[] = [];
  /** A line with a directive after a semicolon is GNU's up to there, as in `.if 0; anything; .endif`. */
  let directiveLine = 0;
  // Backward, because a label is read as whatever it labels.
  for (let index = statements.length - 1; index >= 0; index--) {
    const at = statements[index];
    const labelsNext = statements[index + 1]?.semicolon === at.semicolon;
    if (at.semicolon && /^\.[a-z]/i.test(at.text)) directiveLine = at.semicolon.line;
    if (at.semicolon === undefined || at.semicolon.line === directiveLine) readings.push('statement');
    else if (labelOf(at) === undefined) readings.push(readingOf(at, macros));
    else readings.push(labelsNext ? readings[readings.length - 1] : 'doubtful');
  }
  readings.reverse();
  if (!readings.includes('prose')) {
    // Nobody begins a line with a separator.
    warnOfCode(
      statements.filter(({ semicolon }, index) => semicolon?.opensLine && readings[index] === 'statement'),
      diagnostics,
    );
    return statements;
  }
  let commentLine = 0;
  const kept = statements.filter(({ semicolon }, index) => {
    if (semicolon && (semicolon.opensLine || readings[index] !== 'statement')) commentLine = semicolon.line;
    return semicolon?.line !== commentLine;
  });
  warnOfCode(
    kept.filter(({ semicolon }) => semicolon),
    diagnostics,
  );
  return kept;
}

/** `suspects` are statements that their author may well take for comments. */
function warnOfCode(suspects: readonly Span[], diagnostics: Diagnostics): void {
  const first = suspects.find((at) => labelOf(at) === undefined);
  if (first === undefined) return;
  const remedy = 'If it is a comment, begin it with #.';
  for (const at of suspects)
    diagnostics.hintOnLine(at, `What follows ";" on this line is read as a statement. ${remedy}`);
  const others = [...new Set(suspects.map(({ line }) => line))].filter((line) => line !== first.line);
  const listed = others.slice(0, MAX_LISTED_LINES).join(', ') + (others.length > MAX_LISTED_LINES ? ' and more' : '');
  const likewise = others.length === 0 ? '' : ` Likewise on line${others.length === 1 ? '' : 's'} ${listed}.`;
  diagnostics.warn(
    first,
    `${quote(first.text)} is assembled, because ";" also separates statements. ${remedy}${likewise}`,
  );
}

function readingOf(at: Span, macros: ReadonlySet<string>): Reading {
  const [assigned, name] = ASSIGNMENT.exec(at.text) ?? [];
  if (assigned !== undefined) {
    const isOneValue = splitValues({ ...at, text: at.text.slice(assigned.length).trim() }).length === 1;
    return isOneValue && registerOf({ text: name }) === undefined ? 'doubtful' : 'prose';
  }
  const [keyword, list] = splitKeyword(at);
  if (macros.has(keyword) || /\\[\w@(]/.test(at.text)) return 'statement';
  if (!/^[a-z][\w.]*(\s|$)/i.test(at.text)) return 'prose';
  for (const xlen of [32, 64] as const) {
    const [mnemonic, operands] = readInstruction(keyword, list, xlen);
    const forms = Mnemonics.of(xlen).formsOf(mnemonic);
    if (fitsSomeForm(forms, operands)) return 'statement';
    // Its operands may be names that a macro or .eqv replaces.
    const isTerse = list.text.includes(',') && !/[^,\s]\s+[^,\s]/.test(list.text);
    if (isTerse && forms.length > 0) return 'statement';
  }
  // A mistyped instruction must be reported, not dropped.
  const [, first = ''] = /^(\w+)\s*,/.exec(list.text) ?? [];
  const isNearMnemonic = (): boolean =>
    extensionOf(keyword) !== undefined || suggest(keyword.slice(0, 100), Mnemonics.of(64).names()) !== '';
  return (registerOf({ text: first }) !== undefined || /^v\d+$/.test(first)) && isNearMnemonic()
    ? 'statement'
    : 'prose';
}
