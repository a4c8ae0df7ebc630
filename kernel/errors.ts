import { distance } from 'fastest-levenshtein';

/** A failure that the user can act on. Its message is complete, so it is shown without a stack trace. */
export class TagbusError extends Error {
  override name = 'TagbusError';
}

/** " Did you mean x?" when one of the known names is close to the mistyped one, else the empty string. */
export function suggest(mistyped: string, known: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.max(2, Math.floor(mistyped.length / 3)) + 1;
  for (const name of known) {
    const apart = distance(mistyped.toLowerCase(), name.toLowerCase());
    if (apart < bestDistance && apart < Math.max(name.length, mistyped.length)) [best, bestDistance] = [name, apart];
  }
  return best === '' ? '' : ` Did you mean ${best}?`;
}

/** The tail of an "unknown name" message: the nearest name, or failing that the whole choice. */
export function suggestOrList(mistyped: string, known: Iterable<string>): string {
  const names = [...known];
  return suggest(mistyped, names) || (names.length === 0 ? '' : ` Choose from: ${names.join(', ')}.`);
}
