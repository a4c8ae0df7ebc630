import { distance } from 'fastest-levenshtein';

/** A failure that the user can act on. Its message is complete, so it is shown without a stack trace. */
export class TagbusError extends Error {
  override name = 'TagbusError';
}

/** " Did you mean x?" when one of the known names is close to the mistyped one, else the empty string. */
export function suggest(mistyped: string, known: Iterable<string>): string {
  const names = [...known];
  const [, key, value] = /^([^:]+):(\S+)$/.exec(mistyped) ?? [];
  // YAML reads `key:value` as one word.
  if (names.includes(key)) return ` Did you mean "${key}: ${value}", with a blank after the colon?`;
  const best = nearest(mistyped, names) ?? onlyCompletion(mistyped, names);
  return best === undefined ? '' : ` Did you mean ${best}?`;
}

function nearest(mistyped: string, names: readonly string[]): string | undefined {
  let best;
  let bestDistance = Math.max(2, Math.floor(mistyped.length / 3)) + 1;
  for (const name of names) {
    const apart = distance(mistyped.toLowerCase(), name.toLowerCase());
    if (apart < bestDistance && apart < Math.max(name.length, mistyped.length)) [best, bestDistance] = [name, apart];
  }
  return best;
}

/** Names carry their unit, which people leave off: `size` for `sizeBytes`. */
function onlyCompletion(start: string, names: readonly string[]): string | undefined {
  const completions = names.filter((name) => name.startsWith(start) && /[A-Z]/.test(name[start.length] ?? ''));
  return completions.length === 1 ? completions[0] : undefined;
}

/** The tail of an "unknown name" message: the nearest name, or failing that the whole choice. */
export function suggestOrList(mistyped: string, known: Iterable<string>): string {
  const names = [...known];
  return suggest(mistyped, names) || (names.length === 0 ? '' : ` Choose from: ${names.join(', ')}.`);
}
