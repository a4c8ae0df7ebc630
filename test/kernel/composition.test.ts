import { inject } from 'inversify';
import { describe, expect, test } from 'vitest';
import {
  Composer,
  defineKind,
  definePlugin,
  integer,
  optionalPlugin,
  plugin,
  pluginList,
  Registry,
  TagbusError,
  token,
} from '../../kernel/index.js';

const TERM = defineKind('term', 'A number');
const INPUT = token('input');
const OTHER = token('other');
const term = (name, rest) => definePlugin({ kind: TERM, name, summary: name, ...rest });

const registry = new Registry([
  term('constant', {
    parameters: { value: integer({ default: 1, min: 0, max: 9, description: '' }) },
    create({ value }, _, { statistics }) {
      if (value === 0) throw new TagbusError('zero will not do.');
      statistics.gauge('value', () => value);
      return value;
    },
  }),
  term('input', { needs: { input: INPUT }, create: (_, { input }) => input }),
  term('itself', { needs: { self: TERM.token }, create: (_, { self }) => self }),
  term('endless', { parameters: { next: plugin(TERM, 'endless', '') }, create: () => 0 }),
  term('sum', {
    parameters: {
      terms: pluginList(TERM, ['constant'], ''),
      scale: plugin(TERM, { use: 'constant', value: 2 }, ''),
      offset: optionalPlugin(TERM, ''),
    },
    create: ({ terms, scale, offset = 0 }) => scale * terms.reduce((a, b) => a + b, 0) + offset,
  }),
]);
const resolve = (selection) => registry.resolve('term', selection, 'top');

describe('the registry', () => {
  test('fills in defaults at every depth, and leaves a resolved selection as it is', () => {
    const resolved = { use: 'sum', terms: [{ use: 'constant', value: 1 }], scale: { use: 'constant', value: 2 } };
    expect(resolve('sum')).toStrictEqual(resolved);
    expect(resolve(resolved)).toStrictEqual(resolved);
  });

  test('a nested mapping adjusts the default plugin, and a name starts afresh', () => {
    expect(resolve({ use: 'sum', scale: { value: 5 } }).scale).toEqual({ use: 'constant', value: 5 });
    expect(resolve({ use: 'sum', scale: 'constant' }).scale).toEqual({ use: 'constant', value: 1 });
  });

  test.each([
    [
      'summ',
      'top: there is no term plugin called "summ". Choose from: constant, input, itself, endless, sum. Did you mean sum?',
    ],
    ['__proto__', 'Choose from: constant, input'],
    [{}, 'top.use must name a term plugin'],
    [3, 'top must be the name of a term plugin or a mapping, not 3.'],
    [{ use: 'sum', terms: 'input' }, 'top.terms must be a list'],
    [{ use: 'sum', terms: ['input', { use: 'constant', value: 10 }] }, 'top.terms.1.value must be'],
    ['endless', 'at most 16 deep'],
  ])('refuses %j', (selection, message) => expect(() => resolve(selection)).toThrow(message));

  test('refuses a second plugin of one name', () => {
    expect(() => new Registry([...registry.all(), term('sum', {})])).toThrow('already a term plugin called sum');
  });

  test('knows what nested plugins need', () => {
    expect(registry.needsOf('term', resolve({ use: 'sum', terms: ['input'], offset: 'itself' }))).toEqual([
      INPUT,
      TERM.token,
    ]);
  });
});

describe('the composer', () => {
  test('builds nested plugins first, injects their needs and files their statistics by path', () => {
    const composer = new Composer(registry).provide(INPUT, 10);
    const selection = resolve({ use: 'sum', terms: ['input', 'constant'], offset: 'input' });
    expect(composer.build(TERM, selection, 'top')).toBe(2 * (10 + 1) + 10);
    expect(composer.statistics.snapshot()).toEqual({ 'top.terms.1.value': 1, 'top.scale.value': 2 });
  });

  test('names the plugin that failed, once', () => {
    const build = (scale) => () => new Composer(registry).build(TERM, resolve({ use: 'sum', scale }), 'top');
    expect(build({ value: 0 })).toThrow(/^top.scale \(constant\): zero will not do.$/);
    expect(build('input')).toThrow('top.scale (input): it needs input, which is not available');
  });

  test('builds a lazy service once, on demand, even if it is undefined', () => {
    let builds = 0;
    const composer = new Composer(registry).provideLazily(INPUT, () => void builds++);
    expect(builds).toBe(0);
    composer.child().get(INPUT);
    composer.get(INPUT);
    expect(builds).toBe(1);
  });

  test('a service that failed to build gives the same reason again', () => {
    const composer = new Composer(registry).providePlugin(TERM, resolve({ use: 'constant', value: 0 }), 'top');
    expect(() => composer.get(TERM.token)).toThrow('zero will not do');
    expect(() => composer.get(TERM.token)).toThrow('zero will not do');
  });

  test('refuses a circle of needs', () => {
    const composer = new Composer(registry).providePlugin(TERM, resolve('itself'), 'top');
    composer.provideLazily(INPUT, () => composer.get(OTHER)).provideLazily(OTHER, () => composer.get(INPUT));
    expect(() => composer.get(TERM.token)).toThrow('top (itself): term cannot be built, because it needs itself.');
    expect(() => composer.get(INPUT)).toThrow('input cannot be built, because it needs itself.');
  });

  test("a child's services hide its parent's, and are hidden from it", () => {
    const parent = new Composer(registry).provide(INPUT, 1);
    const child = parent.child().provide(INPUT, 2).provide(OTHER, 3);
    expect([child, parent, parent.child()].map((each) => each.build(TERM, resolve('input'), 'top'))).toEqual([2, 1, 1]);
    expect(() => parent.get(OTHER)).toThrow(TagbusError);
  });

  class Holder {
    constructor(readonly input) {}
  }
  inject(INPUT)(Holder, undefined, 0);

  test('injects a class once, from its own scope, even when a child asks first', () => {
    const parent = new Composer(registry).provide(INPUT, 1).provideClass(OTHER, Holder);
    const holder = parent.child().provide(INPUT, 2).get(OTHER);
    expect(holder.input).toBe(1);
    expect(parent.get(OTHER)).toBe(holder);
  });

  test('refuses a class that needs itself', () => {
    expect(() => new Composer(registry).provideClass(INPUT, Holder).get(INPUT)).toThrow('needs itself');
  });
});
