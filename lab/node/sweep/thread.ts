/** What a sweep's worker thread runs. It is an entry point of the bundle. */
import { Piscina } from 'piscina';
import { measure, type Outcome, type Task } from '../../sweep/measure.js';
import { blamePlugin, loadPlugins } from '../load-plugins.js';
import type { ThreadPlugins } from './threads.js';

const expected = Piscina.workerData as ThreadPlugins;
const { registry, digest } = await loadPlugins(expected.modules);

export function ready(): void {}

export default function run(task: Task): Outcome {
  // The result would be stored under the hash of the old code.
  if (digest !== expected.digest) return { failure: 'A plugin was edited after the command began. Start it again.' };
  return measure(task, registry, blamePlugin);
}
