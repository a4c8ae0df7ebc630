import { describe, expect, test } from 'vitest';
import { formatMachine } from '../../../lab/machine/format.js';
import { PRESETS } from '../../../plugins/machines/index.js';
import { configOf, machineOf } from '../harness.js';

const ooo = machineOf('ooo').config;

describe('a machine file', () => {
  test('merges its mappings over its parent, which by default is ooo', () => {
    expect(configOf('core: {issueWidth: 2}\ncaches: {l1d: {ways: 2}}')).toEqual({
      ...ooo,
      core: { ...ooo.core, issueWidth: 2 },
      caches: { ...ooo.caches, l1d: { ...ooo.caches.l1d, ways: 2 } },
    });
  });

  test('removes with null, at any depth', () => {
    const config = configOf('btb: null\ncaches: {l2: null}\ncore: {labels: {start: null}}');
    expect(config.btb).toBeUndefined();
    expect(Object.keys(config.caches)).toEqual(['l1i', 'l1d']);
    expect(config.core.labels).toStrictEqual({ allocate: 'dispatch' });
    expect(Object.keys(configOf('caches: {l1i: null, l1d: null, l1: {}}').caches)).toEqual(['l1', 'l2']);
  });

  test.each(['{use: gshare}', 'gshare', '{indexBits: null}'])('goes back to defaults with predictor: %s', (value) => {
    const files = { 'a.yaml': 'predictor: {indexBits: 9}', 'b.yaml': `extends: a.yaml\npredictor: ${value}` };
    expect(machineOf('a.yaml', [], files).config.predictor).toEqual({ ...ooo.predictor, indexBits: 9 });
    expect(machineOf('b.yaml', [], files).config.predictor).toEqual(ooo.predictor);
  });

  test('adjusts a plugin that its parent chose by a bare name', () => {
    expect(configOf('predictor: bimodal', 'predictor.indexBits=5').predictor).toMatchObject({
      use: 'bimodal',
      indexBits: 5,
      pcShift: 2,
    });
  });

  test('extends a chain of YAML and JSON files, each relative to the one that names it', () => {
    const { name, config } = machineOf('a/top.yaml', [], {
      'a/top.yaml': 'extends: b/middle.json\ncore: {issueWidth: 3}',
      'a/b/middle.json': '{\n\t"extends": "../base.yml",\n\t"core": {"issueWidth": 2, "forwarding": false}\n}',
      'a/base.yml': 'extends: inorder\nname: base\nmemory: {latencyCycles: 7}',
    });
    expect(name).toBe('top');
    expect(config).toMatchObject({
      core: { use: 'inorder', issueWidth: 3, forwarding: false },
      memory: { latencyCycles: 7 },
    });
  });

  test('may name itself', () => {
    expect([604, null].map((name) => machineOf('m.yaml', [], { 'm.yaml': `name: ${name}` }).name)).toEqual([
      '604',
      'm',
    ]);
  });

  test.each([
    ['extends: m.yaml', 'goes round in a circle'],
    ['extends: inordr', 'Did you mean inorder?'],
    ['extends: gone.yaml', 'There is no machine file gone.yaml.'],
    ['extends: [ooo]', 'extends must name a preset or a file'],
    ['name: {a: 1}', 'name must be some text'],
    ['', 'not an empty file'],
    ['cache: {}', 'Did you mean caches?'],
    ['caches: {l1: {}}', 'both unified and split'],
    ['extends: functional\npredictor: gshare', 'the functional core has no use for "predictor"'],
    ['core: {issueWidth: 0}', 'core.issueWidth must be a whole number from 1'],
  ])('refuses %j', (yaml, message) => expect(() => configOf(yaml)).toThrow(message));

  test('names the files of a circle', () => {
    const files = { 'a.yaml': 'extends: b.yaml', 'b.yaml': 'extends: a.yaml' };
    expect(() => machineOf('a.yaml', [], files)).toThrow('a.yaml, b.yaml, a.yaml');
  });
});

describe('--set', () => {
  test('applies in order, over the file, and takes YAML', () => {
    const config = configOf(
      'core: {issueWidth: 1}',
      'core.issueWidth=2',
      ' core.issueWidth = 0x3 ',
      'predictor={use: bimodal}',
    );
    expect([config.core.issueWidth, config.predictor.use]).toEqual([3, 'bimodal']);
  });

  test.each(['core', 'core.issueWidth=', 'core.issueWidth= ', 'btb=#1', 'core..issueWidth=1', '=1'])(
    'refuses the form %j',
    (setting) => {
      expect(() => machineOf('ooo', [setting])).toThrow('A setting is written PATH=VALUE');
    },
  );

  test.each([
    ['core.issueWidht=null', 'Did you mean issueWidth?'],
    ['memoryOrder.unknownStore.setz=null', 'Did you mean sets?'],
    ['caches.L2=null', 'Did you mean l2?'],
    ['units.mull=null', 'Did you mean mul?'],
    ['btbb=null', 'Did you mean btb?'],
  ])('does not take the mistyped removal %s for done', (setting, message) => {
    expect(() => machineOf('ooo', [setting])).toThrow(message);
  });

  test('refuses what the core cannot use', () => {
    expect(() => machineOf('inorder', ['core.reorderBufferEntries=8'])).toThrow('has no such setting');
    expect(() => machineOf('functional', ['caches.l1d.ways=2'])).toThrow('no use for "caches"');
    expect(() => machineOf('ooo', ['extends=inorder'])).toThrow('no section "extends". Its sections are core,');
  });
});

test.each(['__proto__', 'constructor', 'toString'])('%s is a name like any other', (key) => {
  for (const place of ['', 'core.', 'caches.', 'units.', 'units.mul.', 'predictor.']) {
    expect(() => machineOf('ooo', [`${place}${key}.polluted=1`])).toThrow(
      expect.objectContaining({ name: 'TagbusError' }),
    );
  }
  expect(() => configOf(`${key}: {polluted: 1}`)).toThrow('has no section');
  expect(() => machineOf(key)).toThrow('There is no machine called');
  expect(Object.keys(configOf(`units: {${key}: {serves: mul}}`).units)).toContain(key);
  expect({}.polluted).toBeUndefined();
});

test.each(PRESETS.map(({ name }) => name))('what show prints for %s resolves to the same machine', (name) => {
  const { config } = machineOf(name);
  expect(configOf(formatMachine(config))).toEqual(config);
});
