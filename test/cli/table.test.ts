import { expect, test } from 'vitest';
import { formatTable } from '../../cli/print/table.js';

test('the columns of a long table line up from its first row to its last', () => {
  const rows = Array.from({ length: 250 }, (_, row) => [row === 249 ? 'longest' : 'a', String(row)]);
  expect(formatTable([], rows, 'lr').split('\n')).toEqual(
    rows.map(([name, n]) => `${name.padEnd(7)}  ${n.padStart(3)}`),
  );
});

test('a wide character takes two columns, and a combining one none', () => {
  const rows = [
    ['行列', '1'],
    ['e\u0301', '2'],
    ['abc', '3'],
  ];
  expect(formatTable([], rows, 'l').split('\n')).toEqual(['行列  1', 'e\u0301     2', 'abc   3']);
});
