import { expect, test } from 'vitest';
import {
  choice,
  countOf,
  flag,
  integer,
  limit,
  optionalInteger,
  plugin,
  readSettings,
  UNLIMITED,
} from '../../kernel/index.js';

const range = { min: 1, max: 8, description: '' };
const PARAMETERS = {
  ways: integer({ ...range, default: 2, unit: 'lines', powerOfTwo: true }),
  depth: optionalInteger(range),
  ports: limit({ ...range, default: 'unlimited' }),
  blocking: flag(true, ''),
  policy: choice(['back', 'through'], 'back', ''),
};
const check = (given) => readSettings(PARAMETERS, given, 'l1', 'the cache');

test('what is missing or null takes its default', () => {
  expect(check({ ways: null, blocking: false })).toStrictEqual({
    ways: 2,
    ports: 'unlimited',
    blocking: false,
    policy: 'back',
  });
  expect([countOf('unlimited'), countOf(3)]).toEqual([UNLIMITED, 3]);
});

test.each([
  [{ ways: 3 }, 'l1.ways must be a power of two from 1 to 8 (lines), not 3.'],
  [{ depth: 0 }, 'l1.depth must be a whole number from 1 to 8, not 0.'],
  [{ depth: 9 }, 'not 9.'],
  [{ depth: 1.5 }, 'not 1.5.'],
  [{ depth: '2' }, 'not "2".'],
  [{ ports: 'many' }, 'l1.ports must be a whole number from 1 to 8, or unlimited, not "many".'],
  [{ blocking: 'yes' }, 'l1.blocking must be true or false, not "yes".'],
  [{ policy: 'around' }, 'l1.policy must be one of back, through, not "around".'],
  [{ wyas: 2 }, 'l1.wyas: the cache has no such setting. Did you mean ways?'],
  [{ constructor: 2 }, 'Choose from: ways, depth, ports, blocking, policy.'],
  [[], 'l1 must be a mapping, not [].'],
])('%j is refused with its path, value and remedy', (given, message) => {
  expect(() => check(given)).toThrow(message);
});

test('every problem is reported at once', () => {
  expect(() => check({ size: 1, ways: 3, blocking: 1 })).toThrow(/^l1.size.*\nl1.ways.*\nl1.blocking.*$/);
});

test('a parameter may be named like a method of every object', () => {
  expect(readSettings({ valueOf: flag(true, '') }, {}, '', 'it')).toEqual({ valueOf: true });
});

test.each([
  [() => flag('Whether', true), 'flag(default, description)'],
  [() => flag({ default: true, description: 'Whether' }), 'flag(default, description)'],
  [() => flag(true), 'flag(default, description)'],
  [() => choice('a', ['a', 'b'], 'Which'), 'choice(words, default, description)'],
  [() => choice(['a', 'b'], 'Which', 'a'), 'the default among the words'],
  [() => choice({ words: ['a', 'b'], default: 'a' }), 'choice(words, default, description)'],
  [() => choice([], 'a', 'Which'), 'choice(words, default, description)'],
  [() => integer(4, 1, 8), 'one object for its range'],
  [() => limit({ default: 4, description: 'How many' }), 'one object for its range'],
  [() => plugin('lru', { name: 'replacement' }, 'Which'), 'plugin(kind, default, description)'],
])('the wrong call %s is told the right one', (declare, signature) => {
  expect(declare).toThrow(signature);
});
