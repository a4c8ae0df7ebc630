import { expect, test } from 'vitest';
import { parseCount } from '../../cli/options.js';
import { formatCount, formatShare } from '../../cli/print/numbers.js';

test('a count may have underscores or an exponent, and must be whole', () => {
  expect(['0', '1_000', '2.5e6'].map(parseCount)).toEqual([0, 1000, 2_500_000]);
  for (const text of ['', '-1', '1.5', '1,000', '1e30']) expect(() => parseCount(text)).toThrow('whole number');
});

test('counts have commas, and a tiny share is not shown as nothing', () => {
  expect([999, 1000, 1234567].map(formatCount)).toEqual(['999', '1,000', '1,234,567']);
  expect([0, 1, 2500].map((part) => formatShare(part, 10_000))).toEqual(['-', '<0.1%', '25.0%']);
});
