/** What a thread runs. It is an entry point of the bundle. */

import { Piscina } from 'piscina';
import type { MessagePort } from 'node:worker_threads';
import { TagbusError } from '../../../kernel/errors.js';
import type { Position } from '../../run/drive.js';
import { loadPlugins, type LoadedPlugins, type PluginModules } from '../load-plugins.js';
import { attemptJob, failureOf, type Ending, type Job } from './job.js';

const expected = Piscina.workerData as PluginModules;
let loading: Promise<LoadedPlugins> | undefined;
const loaded = (): Promise<LoadedPlugins> => (loading ??= loadPlugins(expected.specifiers, expected.folder));

export async function ready(): Promise<void> {
  await loaded();
}

/** Warnings and positions go out through the port, and any message that comes in is an interrupt. */
export default async function run({ job, port }: { job: Job; port: MessagePort }): Promise<Ending> {
  const { registry, digest } = await loaded();
  // A sweep would store the result under the hash of the old code.
  if (digest !== expected.digest)
    return failureOf(new TagbusError('A plugin was edited after the command began. Start it again.'));
  const interrupt = new AbortController();
  port.once('message', () => interrupt.abort());
  const send = (message: string | Position): void => port.postMessage(message);
  return attemptJob(job, registry, { warn: send, progress: send }, interrupt.signal);
}
