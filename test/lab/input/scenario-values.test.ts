import { describe, expect, test } from 'vitest';
import { unmetExpectations } from '../../../lab/analysis/expectations.js';
import { decodeWorkload, encodeWorkload } from '../../../lab/host/sweep/workload-text.js';
import { parseScenario, run, scenarioOf, workspace } from '../../support/machines.js';
import { machineOf } from '../harness.js';

const parse = (yaml) => parseScenario(yaml, 's.yaml', workspace);

function outcome(source, init) {
  const warnings = [];
  const { registers } = run(scenarioOf(source, init), 'functional', { host: { warn: (text) => warnings.push(text) } });
  return { ...registers, warnings };
}

describe('a typed value', () => {
  test('takes its own width in memory', () => {
    const mem = `{64: {byte: -1}, 65: {byte: 2}, 66: {half: 0x304}, 68: {single: 1}, 72: {dword: -2},
      80: {double: 1.5}, 88: {word: here}, 92: {word: 1}}`;
    const source = 'here: ld x5, 64(x0); ld x6, 72(x0); fld f1, 80(x0); ld x7, 88(x0)';
    expect(outcome(source, `{mem: ${mem}}`)).toMatchObject({
      x5: String(0x3f800000_030402ffn),
      x6: -2,
      f1: 1.5,
      x7: 0x1_00010000,
      warnings: [],
    });
  });

  test('is a number or bits in a register', () => {
    const init = '{f1: {single: 1.5}, f2: {word: 0x40000000}, f3: {double: 0.1}, x5: {byte: 255}}';
    expect(outcome('fadd.s f0, f1, f2', init)).toMatchObject({ f0: 3.5, f3: 0.1, x5: 255 });
  });

  test.each([
    ['{f1: {singel: 1}}', /:2:\d+: init\.f1\.singel: .*Did you mean single\?/],
    ['{f1: {}}', 'must have one type'],
    ['{f1: {single: 1, double: 1}}', 'must have one type'],
    ['{f1: {single: a}}', 'must be a number'],
    ['{f1: {single: 1.0e+60}}', 'too large for a single'],
    ['{f1: {byte: 1}}', '32 or 64 bits'],
    ['{x1: {single: 1}}', 'Use an f register'],
    ['{x1: {half: 65536}}', 'does not fit in 16 bits'],
    ['{mem: {64: {word: 1.5}}}', 'must be an integer'],
    ['{mem: {64: {byte: 256}}}', 'does not fit in 8 bits'],
  ])('is refused in %s', (init, message) => expect(() => outcome('nop', init)).toThrow(message));
});

test('a plain number is a single in a register that is read only as one', () => {
  const init = '{f1: 1.5, f2: 2, f3: 0.1}';
  expect(outcome('fadd.s f0, f1, f2', init)).toMatchObject({ f0: 3.5, f3: Math.fround(0.1) });
  expect(outcome('fcvt.d.s f4, f1; fadd.d f0, f4, f2', init)).toMatchObject({ f0: 3.5, f3: 0.1 });
  expect(outcome('fcvt.s.d f0, f1; fsw f2, 64(x0); lw x5, 64(x0)', init)).toMatchObject({ f0: 1.5, x5: 0x40000000 });
});

test.each([
  ['flw f0, 64(x0)', '64: 1.5, 72: 2.5', '{single: 1.5}'],
  ['fld f0, 64(x0)', '64: 2', '{double: 2}'],
  ['flw f0, 64(x0)', '64: 2', '{single: 2}'],
  ['ld x5, 64(x0)', '64: -2', '{dword: -2}'],
  ['lb x5, 64(x0)', '64: 2', '{byte: 2}'],
  ['lh x5, 64(x0)', '64: 2', '{half: 2}'],
  ['ld x5, 64(x0)', '64: 2', undefined],
  ['lb x5, 64(x0)', '64: 0x11223344', undefined],
  ['flw f0, 64(x0)', '64: 0x3f800000', undefined],
  ['flw f0, 64(x0)', '0: 0, 64: {double: 1.5}', undefined],
  ['lw x5, 72(x0); fld f0, 64(x0)', '64: 1.5, 72: -1', undefined],
])('for %j, the memory {%s} draws the advice %s', (source, mem, advice) => {
  expect(outcome(source, `{mem: {${mem}}}`).warnings).toEqual(advice ? [expect.stringContaining(advice)] : []);
});

test('expect takes every name of a register that init does', () => {
  const scenario = parse(`
source: nop
init: {t0: 5, fa0: 1.5}
expect: {functional: {registers: {t0: 5, R5: 5, X5: 5, F10: 1.5, fa0: 1.5, zero: 0, fp: 1}}}`);
  expect(unmetExpectations(scenario, machineOf('functional'), workspace.registry)).toEqual([
    'fp: expected 1, found 0.',
  ]);
});

test.each([
  ['init:\n  x1: 1\n  spp: 1', /^s\.yaml:4:3: init\.spp: there is no such register\. Did you mean sp\?/],
  ['init:\n  R0: 1', /^s\.yaml:3:3: init\.R0: it is always zero/],
  ['expect:\n  ooo:\n    registers:\n      R32: 1', /^s\.yaml:5:7: .*no such register\. Use x1-x31/],
])('a bad register is refused with its line in %j', (yaml, message) => {
  expect(() => parse(`source: nop\n${yaml}`)).toThrow(message);
});

test('a sweep carries types, warnings and the mark of a listing, and adds nothing where there are none', () => {
  const encoded = (source, init) => {
    const { program, registers, memory } = scenarioOf(source, init);
    return [{ program, registers, memory }, encodeWorkload({ program, registers, memory })];
  };
  const [workload, text] = encoded('a: ADD R1,R2,R3\n; nop', '{f1: {single: 1}, x1: {word: a}, mem: {0: {half: 1}}}');
  expect(decodeWorkload(text)).toEqual(workload);
  const [, plain] = encoded('a: nop', '{f1: 1.5, x1: a, x2: 1}');
  expect(plain).toContain('[["f1",{"float":"1.5"}],["x1",{"symbol":"a"}],["x2",{"integer":"1"}]]');
  expect(plain).not.toMatch(/isListing|warnings/);
});

test('expect matches a single with the number that it was rounded from', () => {
  const scenario = parse(
    'source: fmv.s f0, f1\ninit: {f1: 0.1}\nexpect: {functional: {registers: {f0: 0.1, f1: 0.2}}}',
  );
  expect(unmetExpectations(scenario, machineOf('functional'), workspace.registry)).toEqual([
    expect.stringMatching(/^f1: /),
  ]);
});
