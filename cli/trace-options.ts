/** The options that select a part of a run, for `run --trace` and `trace export`. */
import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_INTERVAL, DEFAULT_KINDS, TRACE_KINDS, type Range, type TraceKind } from '../lab/trace/selection.js';
import { parseCount } from './options.js';

const GROUPS = new Map<string, readonly TraceKind[]>([
  ['default', DEFAULT_KINDS],
  ['all', TRACE_KINDS],
  ...TRACE_KINDS.map((kind): [string, TraceKind[]] => [kind, [kind]]),
]);

export function parseKinds(text: string): TraceKind[] {
  return text.split(',').flatMap((name) => {
    const kinds = GROUPS.get(name);
    if (kinds === undefined) throw new InvalidArgumentError(`Choose from ${[...GROUPS.keys()].join(', ')}.`);
    return kinds;
  });
}

/** One number, or two with a dash between them. Without the second, the range runs to the end. */
export function parseSpan(text: string): Range {
  const [from, to = from, ...more] = text.split('-');
  if (from !== '' && more.length === 0) {
    const range = { first: parseCount(from), last: to === '' ? Number.MAX_SAFE_INTEGER : parseCount(to) };
    if (range.first <= range.last) return range;
  }
  throw new InvalidArgumentError('Give a range such as 200-260, or 200- to run to the end.');
}

export function parsePositive(text: string): number {
  const count = parseCount(text);
  if (count === 0) throw new InvalidArgumentError('Give a whole number from 1.');
  return count;
}

export function withTraceOptions(command: Command): Command {
  return command
    .option('--trace <FILE>', 'record the run as protobuf, gzipped if the name ends in .gz')
    .option(
      '--trace-kinds <LIST>',
      `what to record: all, default (${DEFAULT_KINDS.join(', ')}), ${TRACE_KINDS.filter((kind) => !DEFAULT_KINDS.includes(kind)).join(', ')}`,
      parseKinds,
    )
    .option('--trace-cycles <FIRST-LAST>', 'record only these cycles', parseSpan)
    .option('--trace-instructions <FIRST-LAST>', 'record only these instructions, counted from 1', parseSpan)
    .option(
      '--trace-interval <N>',
      `record the totals every N instructions (default: ${DEFAULT_INTERVAL})`,
      parsePositive,
    )
    .option(
      '--trace-tables <FIRST-LAST>',
      "record the machine's tables in each of these cycles, besides those of --at",
      parseSpan,
    );
}
