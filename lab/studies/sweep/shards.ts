import { quote, TagbusError } from '../../../kernel/index.js';

/** One of `count` parts of a sweep, numbered from 1. */
export interface Shard {
  readonly number: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [, number, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (!(number >= 1 && number <= count))
    throw new TagbusError(`--shard is written I/N with I from 1 to N, such as 3/8, not ${quote(text)}.`);
  return { number, count };
}

/** Deals the runs like cards. Each round starts one shard further on, lest one shard get every run of the slowest program. */
export function isInShard(run: number, { number, count }: Shard): boolean {
  return (run + Math.floor(run / count)) % count === number - 1;
}
