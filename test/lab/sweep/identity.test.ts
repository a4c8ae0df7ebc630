import { expect, test } from 'vitest';
import { decodeWorkload, encodeWorkload, keyOf } from '../../../lab/node/sweep/identity.js';
import { checkedConfig } from '../../../lab/node/sweep/queue-worker.js';
import { loadScenario } from '../../../lab/scenario.js';
import { PRESETS } from '../../../plugins/machines/index.js';
import { scenarioOf, workbench } from '../../support/machines.js';
import { machineOf } from '../harness.js';

const INIT = '{x5: -9223372036854775807, f1: -0.0, f2: .nan, f3: -.inf, x6: here, mem: {1024: 0.1, here: 3}}';

test.each([
  [
    'assembly with awkward values',
    () => ({ ...scenarioOf('nop\n.data\nhere: .word 1', INIT, 64), arguments: ['é', ''] }),
  ],
  ['a compiled program', () => loadScenario('quicksort', workbench)],
])('%s comes through its text unchanged', (_, load) => {
  const { program, registers, memory, arguments: words } = load();
  const workload = { program, registers, memory, arguments: words };
  expect(decodeWorkload(encodeWorkload(workload))).toEqual(workload);
  expect(decodeWorkload(encodeWorkload(workload).replace('"xlen":', '"xlen":1'))).toBeUndefined();
});

test('the key changes with all that a result depends on, and with nothing else', () => {
  const key = ({ tagbus = '1', plugins = '', source = 'nop', init = '{}', extra = {}, config = {}, limits = {} }) =>
    keyOf({ tagbus, plugins }, encodeWorkload({ ...scenarioOf(source, init), ...extra }), config, limits);
  const changes = [
    ...[{}, { tagbus: '2' }, { plugins: 'a' }, { source: 'ebreak' }, { extra: { arguments: ['a'] } }],
    ...['{x5: 1}', '{f1: 0.0}', '{f1: -0.0}', '{mem: {1024: 1}}', '{mem: {1024: 1.0}}'].map((init) => ({ init })),
    ...[{ check: true }, { maxCycles: 5 }, { maxInstructions: 5 }, { skip: 5 }, { warmup: 0 }, { region: 'f' }].map(
      (limits) => ({ limits }),
    ),
    { config: { core: 1 } },
  ];
  expect(new Set(changes.map(key)).size).toBe(changes.length);
  expect(key({ extra: { name: 'other', notes: 'other' }, limits: { check: false } })).toBe(key({}));
});

test('a worker accepts every resolved preset, and no machine that names a file or leaves anything open', () => {
  const sent = (name) => JSON.parse(JSON.stringify(machineOf(name).config));
  for (const { name } of PRESETS) expect(checkedConfig(sent(name), workbench.registry)).toEqual(machineOf(name).config);
  const check = (changes) => () => checkedConfig({ ...sent('ooo'), ...changes }, workbench.registry);
  expect(check({ extends: './package.json' })).toThrow(/no machine file/);
  expect(check({ predictor: { use: './mine.js' } })).toThrow(/no predictor plugin/);
  expect(check({ predictor: { use: 'gshare', indexBits: 99 } })).toThrow(/indexBits/);
  expect(check({ predictor: 'gshare' })).toThrow(/not a resolved one/);
});
