import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { digestOfBundle, keyOf } from '../../../../lab/host/sweep/identity.js';
import { checkedConfig } from '../../../../lab/host/sweep/queue-worker.js';
import { decodeWorkload, encodeWorkload } from '../../../../lab/host/sweep/workload-text.js';
import { loadScenario } from '../../../../lab/input/scenario.js';
import { workloadOf } from '../../../../lab/input/workload.js';
import { PRESETS } from '../../../../plugins/machines/index.js';
import { scenarioOf, workspace } from '../../../support/machines.js';
import { machineOf } from '../../harness.js';
import { newFolder } from './harness.js';

const INIT = '{x5: -9223372036854775807, f1: -0.0, f2: .nan, f3: -.inf, x6: here, mem: {1024: 0.1, here: 3}}';

test.each([
  [
    'assembly with awkward values',
    () => ({ ...scenarioOf('nop\n.data\nhere: .word 1', INIT, 64), arguments: ['é', ''] }),
  ],
  [
    'a written schedule with input',
    () => loadScenario('vliw-dotp-pipelined', workspace, { stdin: Uint8Array.of(0, 255) }),
  ],
  ['a compiled program', () => loadScenario('quicksort', workspace)],
])('%s comes through its text unchanged', (_, load) => {
  const workload = workloadOf(load());
  expect(decodeWorkload(encodeWorkload(workload))).toEqual(workload);
  expect(decodeWorkload(encodeWorkload(workload).replace('"xlen":', '"xlen":1'))).toBeUndefined();
});

test('the key changes with all that a result depends on, and with nothing else', () => {
  const key = ({
    tagbus = '1',
    build = '',
    plugins = '',
    source = 'nop',
    init = '{}',
    extra = {},
    config = {},
    limits = {},
  }) => keyOf({ tagbus, build, plugins }, encodeWorkload({ ...scenarioOf(source, init), ...extra }), config, limits);
  const changes = [
    ...[{}, { tagbus: '2' }, { plugins: 'a' }, { source: 'ebreak' }, { extra: { arguments: ['a'] } }],
    ...['{x5: 1}', '{f1: 0.0}', '{f1: -0.0}', '{mem: {1024: 1}}', '{mem: {1024: 1.0}}'].map((init) => ({ init })),
    ...[{ check: true }, { maxCycles: 5 }, { maxInstructions: 5 }, { skip: 5 }, { warmup: 0 }, { region: 'f' }].map(
      (limits) => ({ limits }),
    ),
    { config: { core: 1 } },
    { build: 'a' },
    { limits: { stepEveryCycle: true } },
    ...[[], [1]].map((bytes) => ({ extra: { stdin: Uint8Array.from(bytes) } })),
    ...['idle 1', 'idle 2'].map((text) => ({
      extra: { schedule: { name: 's', text, core: 'vliw', standsAlone: false } },
    })),
  ];
  expect(new Set(changes.map(key)).size).toBe(changes.length);
  expect(key({ extra: { name: 'other', notes: 'other' }, limits: { check: false } })).toBe(key({}));
});

test("a build's digest follows the contents of its scripts, wherever they are", () => {
  const digestWith = (text) => {
    const { path } = newFolder();
    mkdirSync(join(path, 'chunks'));
    writeFileSync(join(path, 'chunks', 'a.js'), text);
    writeFileSync(join(path, 'NOTICES.txt'), path);
    return digestOfBundle(path);
  };
  expect(digestWith('one')).toBe(digestWith('one'));
  expect(digestWith('one')).not.toBe(digestWith('two'));
});

test('a worker accepts every resolved preset, and no machine that names a file or leaves anything open', () => {
  const sent = (name) => JSON.parse(JSON.stringify(machineOf(name).config));
  for (const { name } of PRESETS) expect(checkedConfig(sent(name), workspace.registry)).toEqual(machineOf(name).config);
  const check = (changes) => () => checkedConfig({ ...sent('ooo'), ...changes }, workspace.registry);
  expect(check({ extends: './package.json' })).toThrow(/no machine file/);
  expect(check({ predictor: { use: './mine.js' } })).toThrow(/no predictor plugin/);
  expect(check({ predictor: { use: 'gshare', indexBits: 99 } })).toThrow(/indexBits/);
  expect(check({ predictor: 'gshare' })).toThrow(/not a resolved one/);
});
