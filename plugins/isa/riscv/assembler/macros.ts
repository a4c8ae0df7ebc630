/** A macro's parameters, the binding of arguments to them, and their substitution into its body. */
import { suggestOrList } from '../../../../kernel/index.js';
import { quote, slice, SourceError, type Span } from './diagnostics.js';
import { QUOTED, unquoted } from './statements.js';

interface Parameter {
  readonly name: string;
  readonly fallback: string;
  readonly isRequired: boolean;
  /** Takes all the remaining arguments. */
  readonly isVariadic: boolean;
}

export interface Macro {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Span[];
}

const PART = new RegExp(`${QUOTED.source}|\\s+|\\w+|[^]`, 'g');
const OPERATOR = /[-+*/&|^<>=!:]/;

/** Arguments are separated by commas, or by blanks that have no operator beside them. Quotes protect both. */
export function splitMacroArguments(list: Span): Span[] {
  const { text } = list;
  const items: Span[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: part, index } of text.matchAll(PART)) {
    if (part === '(') depth++;
    else if (part === ')') depth--;
    if (depth > 0) continue;
    const neighbours = text[index - 1] + text[index + part.length];
    if (part === ',' || (part.trim() === '' && !neighbours.includes(',') && !OPERATOR.test(neighbours))) {
      items.push(slice(list, start, index));
      start = index + part.length;
    }
  }
  return text === '' ? [] : [...items, slice(list, start)];
}

export function parseParameters(list: Span): Parameter[] {
  return splitMacroArguments(list).map((item) => {
    const [, name, qualifier, fallback = ''] =
      /^([\w.$]+)\s*(?::\s*(req|vararg)\s*)?(?:=\s*([^]*))?$/.exec(item.text) ?? [];
    if (name === undefined) {
      throw new SourceError(
        item,
        `${quote(item.text)} is not a parameter. Write name, name=default, name:req or name:vararg.`,
      );
    }
    return {
      name,
      fallback: unquoted(fallback),
      isRequired: qualifier === 'req',
      isVariadic: qualifier === 'vararg',
    };
  });
}

export function bindArguments({ name, parameters }: Macro, list: Span, at: Span): Map<string, string> {
  const names = parameters.map((parameter) => parameter.name);
  const values = new Map<string, string>();
  // A copy whose columns are offsets into the text, from which a variadic parameter takes the rest.
  const offsets = splitMacroArguments({ text: list.text, line: list.line, column: 0 });
  let position = 0;
  for (const { text, column } of offsets) {
    const item = slice(list, column);
    const parameter: Parameter | undefined = parameters[position];
    const [, keyword, value] = /^([\w.$]+)\s*=(?!=)\s*([^]*)$/.exec(text) ?? [];
    if (keyword !== undefined && names.includes(keyword)) {
      values.set(keyword, unquoted(value));
    } else if (parameter?.isVariadic) {
      values.set(parameter.name, item.text);
      break;
    } else if (keyword !== undefined) {
      throw new SourceError(item, `macro ${name} has no parameter ${quote(keyword)}.${suggestOrList(keyword, names)}`);
    } else if (parameter === undefined) {
      throw new SourceError(item, `too many arguments. Macro ${name} takes ${names.join(', ') || 'none'}.`);
    } else {
      values.set(parameter.name, unquoted(text));
      position++;
    }
  }
  for (const { name: parameter, fallback, isRequired } of parameters) {
    if (values.get(parameter)) continue;
    if (isRequired) throw new SourceError(at, `an argument is missing. Give macro ${name} a value for ${parameter}.`);
    values.set(parameter, fallback);
  }
  return values;
}

/** Replaces each \name that has a value. `charge` hears of the text before it is built, and may refuse. */
export function substitute(
  text: string,
  values: ReadonlyMap<string, string>,
  charge: (length: number) => void,
): string {
  // \() only ends a name. It goes with that name, so that those of an inner macro or loop survive until its turn.
  return text.replace(/\\(@|[\w.$]+)(?:\\\(\))?|\\\(\)/g, (reference, name?: string) => {
    const value = name === undefined ? '' : (values.get(name) ?? reference);
    charge(value.length);
    return value;
  });
}
