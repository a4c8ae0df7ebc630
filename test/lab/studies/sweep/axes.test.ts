import { expect, test } from 'vitest';
import { parseAxis } from '../../../../lab/studies/sweep/axes.js';
import { isInShard, parseShard } from '../../../../lab/studies/sweep/shards.js';
import { describeValue } from '../../../../lab/studies/sweep/values.js';

test.each([
  ['1,2, 4', [1, 2, 4]],
  ['3..6', [3, 4, 5, 6]],
  ['0..25+10', [0, 10, 20]],
  ['1024..8192x2', [1024, 2048, 4096, 8192]],
  ['1..100*10', [1, 10, 100]],
  ['0,1..4x2,4,unlimited', [0, 1, 2, 4, 'unlimited']],
  ['tage,{use: gshare, indexBits: 10},null', ['tage', { use: 'gshare', indexBits: 10 }, null]],
  ['[load, store],true', [['load', 'store'], true]],
])('the values %s', (text, values) => {
  expect(parseAxis(`core.x=${text}`)).toEqual({ name: 'core.x', paths: [['core', 'x']], values });
  expect(parseAxis(`core.x=${values.map(describeValue)}`).values).toEqual(values);
});

test('several paths move together', () => {
  expect(parseAxis('core.issueWidth, core.buses=1,2')).toEqual({
    name: 'core.issueWidth,core.buses',
    paths: [
      ['core', 'issueWidth'],
      ['core', 'buses'],
    ],
    values: [1, 2],
  });
});

test.each([
  ['core.x', /PATH=V1,V2/],
  ['core.x= ', /PATH=V1,V2/],
  ['core.x=1,,2', /the values of core.x/],
  ['core.x={a: 1', /the values of core.x/],
  ...['8..1', '0..8x2', '1..8x1', '1..8+0', '1..', '0.5..2', '-1..4', '1..8:2'].map((range) => [
    `core.x=${range}`,
    /not a rising range/,
  ]),
  ['core.x=1..999999999999', /more than 100000 values/],
])('%s is refused', (text, message) => {
  expect(() => parseAxis(text)).toThrow(message);
});

test('shards take each run once, in equal shares that mix the programs', () => {
  const runs = [...Array(12).keys()];
  const shares = ['1/3', '2/3', '3/3'].map((text) => runs.filter((run) => isInShard(run, parseShard(text))));
  expect(shares.flat().sort((a, b) => a - b)).toEqual(runs);
  for (const share of shares) {
    expect(share).toHaveLength(4);
    expect(new Set(share.map((run) => run % 3)).size).toBe(3);
  }
  for (const text of ['0/3', '4/3', '1', '1/0', 'a/b']) expect(() => parseShard(text)).toThrow(/I from 1 to N/);
});
