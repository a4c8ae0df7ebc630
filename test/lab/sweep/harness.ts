import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { parseSetting } from '../../../lab/machine/resolve.js';
import { SweepFolder } from '../../../lab/node/sweep/folder.js';
import { parseAxis } from '../../../lab/sweep/axes.js';
import { SweepPlan } from '../../../lab/sweep/plan.js';
import { scenarioOf, workbench } from '../../support/machines.js';

export const LOOP = scenarioOf('li t0, 5\nloop: addi t0, t0, -1\nbnez t0, loop');

export function planOf(machines, vary, { set = [], scenarios = [LOOP] } = {}) {
  const groups = [{ scenarios, machines: machines.map((machine) => ({ machine })) }];
  return new SweepPlan({ groups, axes: vary.map(parseAxis), settings: set.map(parseSetting) }, workbench);
}

export function newFolder() {
  const path = mkdtempSync(join(tmpdir(), 'tagbus-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return new SweepFolder(path);
}
