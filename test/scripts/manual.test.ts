import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { show } from '../../lab/host/index.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { generatedFiles } from '../../scripts/manual/index.js';
import { workspace } from '../support/machines.js';

const files = generatedFiles();
const ajv = new Ajv({ strictTypes: false, code: { optimize: false } });
for (const name of ['machine', 'scenario'])
  ajv.addSchema(JSON.parse(files[`schemas/${name}.schema.json`]), `${name}.schema.json`);
const problems = (schema, data) => (ajv.validate(`${schema}.schema.json`, data) ? '' : ajv.errorsText());

test.each(Object.keys(files))('%s is up to date', (path) => {
  expect(readFileSync(path, 'utf8') === files[path], `${path} is stale: run "npm run generate"`).toBe(true);
});

test('every preset satisfies the machine schema, as written and as resolved', () => {
  for (const preset of PRESETS) {
    expect(problems('machine', preset), preset.name).toBe('');
    expect(problems('machine', show(preset.name).config), preset.name).toBe('');
  }
});

test('every bundled scenario satisfies the scenario schema', () => {
  for (const path of workspace.files.bundledScenarios().values())
    expect(problems('scenario', parse(readFileSync(path, 'utf8'), { merge: true })), path).toBe('');
});

test.each([
  ['machine', 'cor: inorder'],
  ['machine', 'predictor: gshar'],
  ['machine', 'predictor: {use: bimodal, indexBits: 99}'],
  ['machine', 'core: {use: functional, issueWidth: 2}'],
  ['machine', 'caches: {l1d: {replacement: {use: gshare}}}'],
  ['machine', 'caches: {l1d: {nxt: l2}}'],
  ['machine', 'units: {alu: {serves: [integer]}}'],
  ['scenario', 'summary: No program'],
  ['scenario', '{program: a.s, source: nop}'],
  ['scenario', '{source: nop, machines: [{predictor: gshar}]}'],
  ['scenario', '{source: nop, expect: {ooo: {cycle: 3}}}'],
  ['scenario', '{programs: [a.s], init: {x1: 1}}'],
])('the %s schema refuses %s', (schema, text) => {
  expect(problems(schema, parse(text))).not.toBe('');
});
