/** The published cases and traces that this suite reads. They are not part of the project. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

export function referenceData(...parts) {
  const folder = process.env.TAGBUS_REFERENCE_DATA;
  const advice = 'Set it to the folder of published cases and traces: see docs/validation.md.';
  if (!folder) throw new Error(`TAGBUS_REFERENCE_DATA is not set. ${advice}`);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`TAGBUS_REFERENCE_DATA is ${folder}, which is not a folder. ${advice}`);
  return join(folder, ...parts);
}

export const referenceCase = (group, name) => parse(readFileSync(referenceData(group, `${name}.yaml`), 'utf8'));
