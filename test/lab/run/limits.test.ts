import { expect, test } from 'vitest';
import { formatComparison, formatRun } from '../../../cli/print/results.js';
import { formatSummary } from '../../../cli/print/trace.js';
import { summariseTrace } from '../../../lab/analysis/summary.js';
import { IDEAL_MEMORY, run } from '../../support/machines.js';
import { open, traced } from '../trace/harness.js';

const ADDITIONS = Array.from({ length: 800 }, (_, index) => `addi x${10 + (index % 16)}, x0, ${index}`).join('\n');
const WIDE = ['core.issueWidth=8', 'core.commitWidth=8', 'core.buses=8', 'units.int.count=8'];
const OOO = { extends: 'ooo', ...IDEAL_MEMORY };

test.each([
  ['core.buses', 'result buses'],
  ['core.commitWidth', 'commit slots'],
  ['core.executeWidth', 'select slots'],
  ['fetch.width', 'fetch slots'],
  ['units.int.count', 'int units'],
])('an 8-wide machine with %s at 4 is said to be limited by its %s', async (setting, name) => {
  const { result, bytes } = await traced(ADDITIONS, OOO, { set: [...WIDE, `${setting}=4`] });
  expect(result.ipc).toBeGreaterThan(3.8);
  expect(result.ipc).toBeLessThanOrEqual(4);
  expect(result.limits).toEqual([{ name, setting, count: 4, use: expect.closeTo(result.ipc / 4) }]);
  for (const text of [
    formatRun(result),
    formatComparison([result]),
    formatSummary(await summariseTrace(await open(bytes))),
  ])
    expect(text).toContain(`Limited by the ${name}`);
});

test.each([
  ['hsp', ['core.resultBuses=2'], 'result buses'],
  ['inorder', ['core.issueWidth=2', 'units.int.count=2', 'core.writePorts=1'], 'write ports'],
  ['dispatch-stack', ['core.issueWidth=4', 'units.int.count=4', 'core.fetchCount=2'], 'fetch slots'],
])('so is %s with %j', (machine, set, name) => {
  expect(run(ADDITIONS, { extends: machine, ...IDEAL_MEMORY }, { set }).limits).toMatchObject([{ name }]);
});

test('nothing is named where the width itself is the limit, or the program is', () => {
  expect(run(ADDITIONS, OOO).limits).toBeUndefined();
  expect(run(ADDITIONS, OOO, { set: WIDE }).limits).toBeUndefined();
  expect(run('addi a0, a0, 1\n'.repeat(800), OOO, { set: [...WIDE, 'core.buses=4'] }).limits).toBeUndefined();
});
