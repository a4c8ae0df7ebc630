import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { SweepFolder } from '../../../../lab/host/sweep/folder.js';
import { parseSetting } from '../../../../lab/machine/resolve.js';
import { parseAxis } from '../../../../lab/studies/sweep/axes.js';
import { SweepPlan } from '../../../../lab/studies/sweep/plan.js';
import { scenarioOf, workspace } from '../../../support/machines.js';

export const LOOP = scenarioOf('li t0, 5\nloop: addi t0, t0, -1\nbnez t0, loop');

const outlineOf = (scenario) => ({ name: scenario.name, workloadFor: () => scenario });

export function planOf(machines, vary, { set = [], scenarios = [LOOP] } = {}) {
  const groups = [{ outlines: scenarios.map(outlineOf), machines: machines.map((machine) => ({ machine })) }];
  return new SweepPlan({ groups, axes: vary.map(parseAxis), settings: set.map(parseSetting) }, workspace);
}

export function newFolder() {
  const path = mkdtempSync(join(tmpdir(), 'tagbus-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return new SweepFolder(path);
}
