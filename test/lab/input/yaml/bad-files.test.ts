import { describe, expect, test } from 'vitest';
import { parseYaml } from '../../../../lab/input/files.js';
import { loadSuite } from '../../../../lab/input/suite.js';
import { parseSetting, resolveMachine } from '../../../../lab/machine/resolve.js';
import { fuzz } from '../../../support/fuzz.js';
import { simulateOn } from '../../../support/machines.js';
import { workspaceWith } from '../../harness.js';

/** Runs s.yaml on its machines, or else on m.yaml. */
function run(contents, ...settings) {
  const workspace = workspaceWith({ 's.yaml': 'source: nop', 'm.yaml': 'extends: ooo', ...contents });
  for (const scenario of loadSuite('s.yaml', workspace).outlines) {
    for (const choice of scenario.machines ?? [{ machine: 'm.yaml' }])
      simulateOn(scenario, resolveMachine(choice, settings.map(parseSetting), workspace), {
        ...workspace,
        maxCycles: 200,
      });
  }
}

describe('a mistake is reported at its line and column', () => {
  test.each([
    ['extends: ooo\ncore:\n  isueWidth: 2', /^m.yaml:3:3: core.isueWidth: .*Did you mean issueWidth\?$/],
    ['core: {issueWidth: 0,\n  commitWidth: x}', /^m.yaml:1:8: core.issueWidth must .*\nm.yaml:2:3: core.commitWidth/],
    ['# mine\nextends: tomasolu', /^m.yaml:2:1: There is no machine .*Did you mean tomasulo\?$/],
    ['\npredictor: gshar', /^m.yaml:2:1: predictor: .*Did you mean gshare\?$/],
    ['\ncachse: {}', /^m.yaml:2:1: .*Did you mean caches\?$/],
    ['units:\n  fadd: {serves: [fadd, fmull]}', /^m.yaml:2:25: units.fadd.serves.1: .*Did you mean fmul\?/],
    ['units: {u: {serves: [{toString: 1}]}}', /^m.yaml:1:22: .*no class of operation/],
    ['extends: functional\npredictor: tage', /^m.yaml:2:1: .*no use for "predictor"/],
    ['extends: base.yaml\ncaches: {l1d: {sizeBytes: 1024}}', /^base.yaml:3:5: caches.l1d.ways must/],
    ['core: {}\ncore: {}', /^m.yaml:2:1: .*"core" is here twice/],
    ['\nissueWidth: 2', /^m.yaml:2:1: .*goes inside one, as in core.issueWidth/],
    ['core: {issueWidth:2}', /^m.yaml:1:8: .*"issueWidth: 2", with a blank/],
    ['caches: {l1d: {size: 1024}}', /^m.yaml:1:16: .*Did you mean sizeBytes\?$/],
    ['extends: tomasulo\nstations: {fadd: 1}', /^m.yaml:2:12: .*such as \{count: 1\}/],
    ['extends: inorder\n\ncore: {memStageShared: true}', /^m.yaml:3:1: core.*need a MEM stage/],
    ['name: *mine', /^m.yaml:1:7: No &mine/],
    ['\x7fELF\x02\x01\x01\0\0', /^m.yaml:1:1: This is a binary file/],
  ])('in the machine %j', (text, message) => {
    expect(() => run({ 'm.yaml': text, 'base.yaml': 'caches:\n  l1d:\n    ways: 0' })).toThrow(message);
  });

  test.each([
    ['\nprogam: a.s', /^s.yaml:2:1: progam: .*Did you mean program\?$/],
    ['source: nop\ninit:\n  mem: {64: []}', /^s.yaml:3:9: init.mem.64 must/],
    ['source: nop\nmachines: [ooo, inordr]', /^s.yaml:2:17: .*Did you mean inorder\?$/],
    ['source: nop\nmachines:\n- ooo\n- core: {issueWidth: 0}', /^s.yaml:4:10: core.issueWidth must/],
    ['# mine\nsource: |\n  nop\n\n    adi x1, x1, 1\nxlen: 32', /^s.yaml:5:5: .*adi/],
    ['xlen: 32\nsource: adi x1, x1, 1', /^s.yaml:2:9: .*adi/],
    ['source: "nop\\n adi x1, x1, 1"', /^s.yaml \(source\):2:2: .*adi/],
    ['\nsource:\n  nop\n  nop', /^s.yaml:2:1: .*Write "source: \|"/],
    ['\nsource: >\n  nop # first\n  nop', /^s.yaml:2:1: .*Write "source: \|"/],
    ['programs:\n- lost.s', /^s.yaml:2:3: There is no file/],
  ])('in the scenario %j', (text, message) => expect(() => run({ 's.yaml': text })).toThrow(message));

  test('but a file is not blamed for a setting', () => {
    expect(() => run({ 'm.yaml': 'core: {issueWidth: 2}' }, 'core.issueWidth=0')).toThrow(/^m: core.issueWidth must/);
  });
});

test('YAML may nest 64 deep, by brackets or by aliases', () => {
  const nest = (depth, inner = '1') => '['.repeat(depth) + inner + ']'.repeat(depth);
  expect(parseYaml(nest(64), 'f')).toHaveLength(1);
  for (const text of [nest(65), `[&a ${nest(40)}, ${nest(40, '*a')}]`])
    expect(() => parseYaml(text, 'f')).toThrow('more than 64 deep');
});

test('a damaged machine file runs, or is explained', () => {
  const machines = [
    `{extends: ooo, name: mine, core: {issueWidth: 2, commitWidth: 2}, memoryOrder: {use: storeSets},
      predictor: {use: chain, children: [bimodal, {use: gshare, indexBits: 8}]}, btb: {sets: 4, kinds: [direct]},
      caches: {l1d: {sizeBytes: 1024, ways: 2, replacement: fifo}, l2: null}, observers: {checker: {}}}`,
    `extends: cs252-tomasulo
units: {memory: &a {count: 2, latency: 4, serves: [load, store], timing: {load: {latency: 2}}}, fadd: {count: 1}}
stations: {fadd: {count: 2}, int: {count: 3, serves: int}}`,
  ];
  fuzz(machines, 100, (bytes) => run({ 'm.yaml': bytes }));
});

test('a damaged scenario runs, or is explained', () => {
  const scenarios = [
    `program: a.s
xlen: 32
arguments: [one, 2]
init: {x2: 1024, f4: 4.0, a0: cell, mem: {1064: 2.0, cell: 20}}
machines: [{extends: functional, name: mine}]`,
    'programs: [a.s]\nmachines: [functional]\nstats: [a.b]\npublishedSpeedUps: {functional: 1}\npublishedStats: {a.b: {functional: 2}}\nmeasure: {skip: 1, warmup: 2}\nnotes: text',
  ];
  fuzz(scenarios, 100, (bytes) => run({ 's.yaml': bytes, 'a.s': 'lw a1, 0(a0)\n.data\ncell: .word 0' }));
});
