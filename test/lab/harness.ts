import { posix } from 'node:path';
import { parseSetting, resolveMachine } from '../../lab/machine/resolve.js';
import { workspace } from '../support/machines.js';

/** A workspace whose files are these texts or bytes, by path. Those under bundled/ are the bundled scenarios. */
export function workspaceWith(contents) {
  const paths = Object.keys(contents);
  const files = {
    read: (path) => (paths.includes(path) ? new Uint8Array(Buffer.from(contents[path])) : undefined),
    resolve: (path, from) => posix.join(posix.dirname(from), path),
    bundledScenarios: () =>
      new Map(paths.filter((path) => path.startsWith('bundled/')).map((path) => [posix.basename(path, '.yaml'), path])),
  };
  return { ...workspace, files };
}

export function machineOf(machine, settings = [], contents = {}) {
  return resolveMachine({ machine }, settings.map(parseSetting), workspaceWith(contents));
}

export function configOf(yaml, ...settings) {
  return machineOf('m.yaml', settings, { 'm.yaml': yaml }).config;
}
