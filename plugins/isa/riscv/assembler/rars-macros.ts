/**
 * The macros of RARS, which end with `.end_macro`, and its `.eqv`, which names any text. Both replace whole words.
 * Such macros may share a name if they differ in their number of parameters, and their labels are private to each call.
 */
import { quote, slice, SourceError, type Span } from './diagnostics.js';
import { splitValues } from './missing-commas.js';
import { registerOf } from './operands.js';
import { isName, labelOf, NAME, QUOTED } from './statements.js';

export interface RarsMacro {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly body: readonly Span[];
}

const WORD = new RegExp(`${QUOTED.source}|%?${NAME.source}|\\d[\\w.]*`, 'g');
const TEXT_EQUATE = new RegExp(`^(${NAME.source})(\\s*,\\s*|\\s+)(\\S.*)$`);

/** `charge` hears of the text before it is built, and may refuse. */
export function replaceWords(
  text: string,
  values: ReadonlyMap<string, string>,
  charge: (length: number) => void,
): string {
  return text.replace(WORD, (word) => {
    const value = values.get(word);
    if (value !== undefined) charge(value.length);
    return value ?? word;
  });
}

/** The name and text of an `.eqv`, unless it is one that defines an ordinary symbol. */
export function parseTextEquate(list: Span): [name: string, text: string] | undefined {
  const [, name, separator, text] = TEXT_EQUATE.exec(list.text) ?? [];
  if (name === undefined) return undefined;
  const isSymbol = separator.includes(',') ? registerOf({ text }) === undefined : /^-?\d\w*$/.test(text);
  return isSymbol ? undefined : [name, text];
}

/** Parameters and arguments may be in parentheses. */
function splitCall(list: Span): Span[] {
  const isWrapped = list.text.startsWith('(') && list.text.endsWith(')');
  return splitValues(isWrapped ? slice(list, 1, -1) : list, true);
}

export function defineRarsMacro(name: string, list: Span, body: readonly Span[]): RarsMacro {
  const parameters = splitCall(list).map((item) => {
    if (/^[%$][a-z_]\w*$/i.test(item.text)) return item.text;
    throw new SourceError(item, `${quote(item.text)} is not a parameter. With .end_macro, write %name.`);
  });
  return { name, parameters, body };
}

/** Picks the macro that takes these arguments, and says what replaces each parameter and label in call number `serial`. */
export function bindRarsCall(
  namesakes: ReadonlyMap<number, RarsMacro>,
  list: Span,
  at: Span,
  serial: number,
): [RarsMacro, Map<string, string>] {
  const given = splitCall(list);
  const macro = namesakes.get(given.length);
  if (macro === undefined) {
    const usages = [...namesakes.values()].map(({ name, parameters }) => `${name}(${parameters.join(', ')})`);
    throw new SourceError(at, `wrong number of arguments. Write ${usages.join(' or ')}.`);
  }
  const values = new Map(macro.parameters.map((parameter, index) => [parameter, given[index].text]));
  for (const label of macro.body.map(labelOf)) {
    if (label !== undefined && isName(label) && !values.has(label)) values.set(label, `${label}_M${serial}`);
  }
  return [macro, values];
}
