import { expect, test } from 'vitest';
import * as z from 'zod';
import { choice, defineKind, flag, limit, pluginList } from '../../../kernel/index.js';
import { describeParameters, describePlugin } from '../../../lab/machine/describe-plugins.js';
import { workspace } from '../../support/machines.js';

test.each([
  [
    limit({ default: 2, min: 1, max: 8, unit: 'ports', description: 'D.' }),
    { values: '1 to 8, or unlimited', default: 2, unit: 'ports', description: 'D.' },
  ],
  [flag(false, ''), { values: 'true or false', default: false }],
  [choice(['a', 'b'], 'b', ''), { values: 'a, b', default: 'b' }],
  [pluginList(defineKind('term', ''), ['one'], ''), { values: 'a list of term plugins', default: ['one'] }],
  [z.number(), { values: 'a number' }],
  [z.int().min(1), { values: '1 or more' }],
])('parameter %# is put in words', (parameter, words) => {
  expect(describeParameters({ parameter })).toMatchObject([words]);
});

test('every parameter of a built-in plugin has a description', () => {
  const bare = workspace.registry
    .all()
    .map(describePlugin)
    .flatMap(({ name, parameters }) =>
      parameters.filter(({ description }) => description === '').map((parameter) => `${name}.${parameter.name}`),
    );
  expect(bare).toEqual([]);
});
