/** Names a run by a hash of all that its result depends on, and by nothing else: no path, no label, no host. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workload } from '../../input/workload.js';
import type { MachineConfig } from '../../machine/sections.js';
import { conditionsOf, type Conditions } from '../../run/conditions.js';
import type { RunDescription } from '../../run/description.js';
import { packageFolder, packageVersion } from '../disk.js';
import { encodeWorkload } from './workload-text.js';

/** The code that runs a point. */
export interface Code {
  /** The version of Tagbus. */
  readonly tagbus: string;
  /** A digest of its bundle, since two checkouts of one version may differ. */
  readonly build: string;
  /** A digest of the outside plugins, empty if there are none. */
  readonly plugins: string;
}

/** A run with its key. */
export interface Task {
  readonly key: string;
  /** The digest of its workload. */
  readonly program: string;
  readonly description: RunDescription;
}

export function digestOf(data: string | Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function thisCode(plugins: string): Code {
  return { tagbus: packageVersion(), build: digestOfBundle(join(packageFolder(), 'dist')), plugins };
}

export function digestOfBundle(folder: string): string {
  const scripts = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.js'));
  return digestOf(
    scripts
      .map((path) => digestOf(readFileSync(join(folder, path))))
      .sort()
      .join(),
  );
}

/** `program` is the digest of the workload. */
export function keyOf(code: Code, program: string, config: object, conditions: Conditions): string {
  // The configuration's keys stay in their order, which breaks ties between units.
  return digestOf(JSON.stringify([code.tagbus, code.build, code.plugins, program, config, conditionsOf(conditions)]));
}

const digests = new WeakMap<Workload, string>();

/** Points that differ only in their labels share a run, so its description has none of them. */
export function taskOf(code: Code, workload: Workload, config: MachineConfig, conditions: Conditions): Task {
  const program = digests.get(workload) ?? digestOf(encodeWorkload(workload));
  digests.set(workload, program);
  const description = { name: workload.program.name, workload, machine: { name: 'the machine', config }, conditions };
  return { key: keyOf(code, program, config, conditions), program, description };
}
