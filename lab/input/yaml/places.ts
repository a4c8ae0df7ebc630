/**
 * Finds the line and column that a message is about. Machines and scenarios are checked as plain data, after merging,
 * and each complaint opens with the path of its setting; only then is that path looked up in the text.
 */
import { isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument } from 'yaml';
import { TagbusError } from '../../../kernel/index.js';
import { withPlainSyntax } from './typography.js';

/** The text that some data was read from. `keys` lead to the data, if it is only a part of the file. */
export interface Origin {
  readonly file: string;
  readonly text: string;
  readonly keys?: readonly string[];
}

export interface Search {
  /** Where two of them have a setting, the first is blamed. */
  readonly origins: readonly Origin[];
  /** The path that every line is about, whatever it says. */
  readonly about?: readonly string[];
  /** Paths that were set from outside the files. */
  readonly overridden?: readonly (readonly string[])[];
}

const MAX_LISTED_PROBLEMS = 50;

/** Runs `read`. Each line of a message that it throws gets `file:line:column`, or failing that `name`. */
export function located<T>(name: string, search: Search, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TagbusError)) throw error;
    if (search.origins.length === 0 && error.message.startsWith(`${name}:`)) throw error;
    const finders = search.origins.map(finderFor);
    const problems = error.message.split('\n');
    const lines = problems.slice(0, MAX_LISTED_PROBLEMS).map((problem) => {
      const paths = (search.about ? [search.about] : pathsIn(problem)).filter(
        (path) => !search.overridden?.some((setting) => overlap(setting, path)),
      );
      const [best] = paths.flatMap((path) => finders.flatMap((find) => find(path) ?? []).sort(deepestFirst));
      return `${best?.place ?? name}: ${problem}`;
    });
    if (lines.length < problems.length) lines.push(`${name}: and ${problems.length - lines.length} more.`);
    throw new TagbusError(lines.join('\n'), { cause: error });
  }
}

/** The path that a message opens with, or else a section that it quotes. */
function pathsIn(problem: string): string[][] {
  const section = /(?:no section|no use for) "([^"]+)"/.exec(problem)?.[1];
  return section === undefined ? [problem.split(/:? /, 1)[0].split('.')] : [[section]];
}

function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a.every((key, index) => index >= b.length || key === b[index]);
}

interface Match {
  readonly place: string;
  /** How many keys of the path the file has. */
  readonly depth: number;
}

const deepestFirst = (a: Match, b: Match): number => b.depth - a.depth;

function finderFor({ file, text, keys = [] }: Origin): (path: readonly string[]) => Match | undefined {
  const lineCounter = new LineCounter();
  const { contents } = parseDocument(withPlainSyntax(text), { lineCounter, uniqueKeys: false });
  return (path) => {
    let node: unknown = contents;
    let match: Match | undefined;
    for (const [index, key] of [...keys, ...path].entries()) {
      const entry = entryOf(node, key);
      if (!entry?.start.range) break;
      const { line, col } = lineCounter.linePos(entry.start.range[0]);
      match = { place: `${file}:${line}:${col}`, depth: index + 1 - keys.length };
      node = entry.value;
    }
    return match;
  };
}

function entryOf(node: unknown, key: string): { start: Node; value: unknown } | undefined {
  if (isSeq(node)) {
    const item = node.items[Number(key)];
    return isNode(item) ? { start: item, value: item } : undefined;
  }
  for (const pair of isMap(node) ? node.items : [])
    if (isScalar(pair.key) && String(pair.key.value) === key) return { start: pair.key, value: pair.value };
  return undefined;
}
