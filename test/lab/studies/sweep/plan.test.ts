import { expect, test } from 'vitest';
import { TagbusError } from '../../../../kernel/index.js';
import { LOOP, planOf } from './harness.js';

const pointsOf = (plan) => Array.from({ length: plan.size }, (_, index) => plan.pointAt(index));

test('the points are the whole product, the program changing fastest and the machine slowest', () => {
  const plan = planOf(['inorder', 'inorder'], ['memory.latencyCycles=10,20'], { scenarios: [LOOP, LOOP] });
  expect(
    pointsOf(plan).map(({ machine, config, outline }) => `${machine} ${config.memory.latencyCycles} ${outline.name}`),
  ).toEqual([
    ...['inorder 10 test', 'inorder 10 test-2', 'inorder 20 test', 'inorder 20 test-2'],
    ...['inorder-2 10 test', 'inorder-2 10 test-2', 'inorder-2 20 test', 'inorder-2 20 test-2'],
  ]);
  expect(plan.conclude()).toEqual([]);
});

test('any of a million points is found without the others, and more are refused', () => {
  const axes = ['memory.latencyCycles=1..1000', 'caches.l2.latencyCycles=1..1000'];
  const { config } = planOf(['ooo'], axes).pointAt(123_456);
  expect([config.memory.latencyCycles, config.caches.l2.latencyCycles]).toEqual([124, 457]);
  expect(() => planOf(['ooo', 'inorder'], axes)).toThrow(/2000000 points/);
});

test('a machine that cannot use a setting stays as it is, with one note', () => {
  const plan = planOf(['inorder', 'functional', 'ooo'], ['core.reorderBufferEntries=8,16']);
  const points = pointsOf(plan);
  expect(points[1].config).toEqual(planOf(['inorder'], []).pointAt(0).config);
  expect(points.map(({ leftOut }) => leftOut.length)).toEqual([1, 1, 1, 1, 0, 0]);
  expect(points[5].config.core.reorderBufferEntries).toBe(16);
  expect(plan.conclude()).toEqual([
    'core.reorderBufferEntries does not apply to inorder, functional, and is left out there.',
  ]);
});

test('so does one that refuses it only when built, unless another setting puts that right', () => {
  const narrow = { name: 'narrow', extends: 'ooo', caches: { l1d: { ways: 1 } } };
  const plan = planOf(['ooo', narrow], ['caches.l1d.sizeBytes=128', 'caches.l1d.lineBytes=16,64']);
  expect(pointsOf(plan).map(({ config }) => config.caches.l1d.sizeBytes)).toEqual([128, 32768, 128, 128]);
  expect(plan.conclude()).toEqual([expect.stringMatching(/sizeBytes does not apply to some points of ooo,/)]);
});

test('a parameter follows the choice of its plugin, and is left out where that plugin lacks it', () => {
  const plan = planOf(['ooo'], ['predictor.historyBits=3', 'predictor=bimodal,gshare'], {
    set: ['predictor.indexBits=5'],
  });
  const [bimodal, gshare] = pointsOf(plan);
  expect(bimodal).toMatchObject({ leftOut: ['predictor.historyBits'], config: { predictor: { indexBits: 5 } } });
  expect(gshare).toMatchObject({ leftOut: [], config: { predictor: { indexBits: 5, historyBits: 3 } } });
});

test.each([
  [['caches.l2=null,{sizeBytes: 65536}'], ['caches.l2.ways=2']],
  [['caches.l2.ways=2', 'caches.l2=null,{sizeBytes: 65536}'], []],
  [['caches={l2: null},{l2: {sizeBytes: 65536}}'], ['caches.l2.ways=2']],
  [['caches=null,{l2: {sizeBytes: 65536}}'], ['caches.l2.ways=2']],
])('a setting does not bring back the part that %j removes', (vary, set) => {
  const plan = planOf(['ooo'], vary, { set });
  const [removed, kept] = pointsOf(plan);
  expect([removed.config.caches?.l2, removed.leftOut]).toEqual([undefined, ['caches.l2.ways']]);
  expect(kept).toMatchObject({ leftOut: [], config: { caches: { l2: { sizeBytes: 65536, ways: 2 } } } });
  expect(plan.conclude()).toEqual(['caches.l2.ways does not apply to some points of ooo, and is left out there.']);
});

test('a setting inside a part that every point removes is an error', () => {
  const plan = planOf(['ooo'], ['caches.l2=null'], { set: ['caches.l2.ways=2'] });
  pointsOf(plan);
  expect(() => plan.conclude()).toThrow('caches.l2.ways=2 applies to no point, because --vary removes caches.l2.');
});

test('a part that null only resets still takes its settings', () => {
  const [point] = pointsOf(planOf(['ooo'], ['memory=null'], { set: ['memory.latencyCycles=7'] }));
  expect(point).toMatchObject({ leftOut: [], config: { memory: { latencyCycles: 7 } } });
});

test('a value out of range spoils its own point, and is never swapped for the default', () => {
  const [good, bad] = pointsOf(planOf(['ooo', 'inorder'], ['predictor.indexBits=10,99']));
  expect(good.config.predictor.indexBits).toBe(10);
  expect(bad.config).toBeInstanceOf(TagbusError);
});

test.each([
  ['core.isueWidth=1,2', /Did you mean "?issueWidth/],
  ['predictor=tage,{use: gshare, indxBits: 4}', /Did you mean "?indexBits/],
])('%s, which no machine can use, is an error', (axis, message) => {
  const plan = planOf(['functional', 'ooo'], [axis]);
  pointsOf(plan);
  expect(() => plan.conclude()).toThrow(message);
});

test('a bad value does not hide a mistyped path', () => {
  const plan = planOf(['ooo'], ['core.issueWidth=-1,1', 'memory.latncy=5']);
  pointsOf(plan);
  expect(() => plan.conclude()).toThrow(/memory.latncy/);
});

test('a path cannot be given twice', () => {
  expect(() => planOf(['ooo'], ['core.buses=1', 'core.buses=2'])).toThrow(/core.buses is given twice/);
  expect(() => planOf(['ooo'], ['core.buses=1'], { set: ['core.buses=2'] })).toThrow(/given twice/);
});
