/** RARS, Venus and Ripes let a blank stand for a comma. GNU's syntax has blanks inside expressions, and it comes first. */
import { slice, type Span } from './diagnostics.js';
import { registerOf } from './operands.js';
import { QUOTED, splitList } from './statements.js';

const WORD = new RegExp(`(?:${QUOTED.source}|[^\\s"']){1,1000}`, 'g');
const ENDS_VALUE = /[\w.$)'"\u00c0-\ufefe]/;
const BEGINS_VALUE = /^[\w.$'"\u00c0-\ufefe]/;
/** In `1 -2` the sign may be an operator, and in `1 - 2` it must be. */
const MAY_BEGIN_VALUE = /^([-+~][^-+]|%[a-z])/i;

/**
 * Splits at commas, and at blanks between two values. Once one comma is seen to be missing, or if `isLoose`, a blank
 * before a signed value separates too.
 */
export function splitValues(list: Span, isLoose = false): Span[] {
  const items = splitList(list);
  if (!items.some(({ text }) => /\s/.test(text))) return items;
  if (!isLoose && items.every((item) => splitAtBlanks(item, false).length === 1)) return items;
  return items.flatMap((item) => splitAtBlanks(item, true));
}

function splitAtBlanks(item: Span, isLoose: boolean): Span[] {
  const values: Span[] = [];
  let [start, end, previous] = [0, 0, ''];
  for (const { 0: word, index } of item.text.matchAll(WORD)) {
    const followsValue = index > end && ENDS_VALUE.test(previous.slice(-1));
    const isAddress = word[0] === '(' && registerOf({ text: previous }) !== undefined;
    if (followsValue && (BEGINS_VALUE.test(word) || (isLoose && (isAddress || MAY_BEGIN_VALUE.test(word))))) {
      values.push(slice(item, start, index));
      start = index;
    }
    [end, previous] = [index + word.length, word];
  }
  return [...values, slice(item, start)];
}
