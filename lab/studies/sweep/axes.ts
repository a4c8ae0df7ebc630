/** One `--vary PATH=V1,V2`: a setting and the values that it takes in turn. */
import { quote, TagbusError } from '../../../kernel/index.js';
import { parseSize } from '../../../kernel/text.js';
import { parseYaml, withNumbers } from '../../input/files.js';
import { parseSetting } from '../../machine/resolve.js';

export interface Axis {
  /** Its paths as they were written, which heads its column. */
  readonly name: string;
  /** Several paths take each value together, as the widths of a core may. */
  readonly paths: readonly (readonly string[])[];
  readonly values: readonly unknown[];
}

const MAX_VALUES = 100_000;

/** FIRST..LAST, then a step to add (+8) or a factor to multiply by (x2). */
const RANGE = /^(\d+)\.\.(\d+)(?:([+x*])(\d+))?$/;

export function parseAxis(text: string): Axis {
  const match = /^([^=]+)=(.*\S.*)$/s.exec(text);
  if (match === null)
    throw new TagbusError(`--vary is written PATH=V1,V2, such as core.issueWidth=1,2,4, not ${quote(text)}.`);
  const paths = match[1].split(',').map((path) => parseSetting(`${path}=...`).path);
  const name = paths.map((path) => path.join('.')).join(',');
  const items = withNumbers(parseYaml(`[${match[2]}]`, `the values of ${name}`));
  if (!Array.isArray(items)) throw new TagbusError(`The values of ${name} must be a list, such as 1,2,4.`);
  const distinct = new Map<string, unknown>();
  const isSize = paths.every((path) => path.at(-1)?.endsWith('Bytes'));
  for (const item of isSize ? items.map(inBytes) : items) {
    for (const value of typeof item === 'string' && /^-?[\d.]*\d\w*\s*\.\./.test(item) ? range(item) : [item]) {
      distinct.set(JSON.stringify(value), value);
      if (distinct.size > MAX_VALUES)
        throw new TagbusError(`${name} has more than ${MAX_VALUES} values. Take longer steps, as in 64..65536x2.`);
    }
  }
  if (distinct.size === 0) throw new TagbusError(`${name} has no values. Give some, such as 1,2,4.`);
  return { name, paths, values: [...distinct.values()] };
}

/** Writes out a size, or the sizes in a range, so that 1k and 1024 are one value. */
function inBytes(item: unknown): unknown {
  if (typeof item !== 'string') return item;
  return parseSize(item) ?? item.replace(/\d+ ?[kmg]i?b?/gi, (size) => String(parseSize(size)));
}

function* range(text: string): Generator<number> {
  const [, first, last, operator = '+', amount = '1'] = RANGE.exec(text) ?? [];
  const next = (value: number): number => (operator === '+' ? value + Number(amount) : value * Number(amount));
  if (!Number.isSafeInteger(Number(last)) || Number(last) < Number(first) || next(Number(first)) <= Number(first)) {
    throw new TagbusError(
      `${quote(text)} is not a rising range of whole numbers. Write 1..8, 0..100+10 for steps, or 1024..65536x2 to double.`,
    );
  }
  for (let value = Number(first); value <= Number(last); value = next(value)) yield value;
}
