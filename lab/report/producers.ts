/** Finds the instructions whose results another one read. It sees neither system calls nor what preceded the window. */
import { Fate, NO_ADDRESS } from './execution.js';
import { Field, fieldOf, type PipelineWindow } from './pipeline-window.js';

export interface Producer {
  /** A register's name, or `memory`. */
  readonly through: string;
  /** Undefined if nothing in the window wrote it. */
  readonly row: number | undefined;
}

export function producersOf(window: PipelineWindow, consumer: number): Producer[] {
  const { sources, access } = window.instructions[fieldOf(window, consumer, Field.Instruction)];
  const address = fieldOf(window, consumer, Field.Address);
  const loadBytes = access?.reads && address !== NO_ADDRESS ? access.bytes : 0;
  const wanted = new Set([...sources, ...(loadBytes > 0 ? ['memory'] : [])]);
  const found = new Map<string, number>();
  let number = fieldOf(window, consumer, Field.Number);
  for (let row = consumer - 1; row >= 0 && found.size < wanted.size; row--) {
    // Numbers start again after a squash, so a row whose number is no smaller lies on a path that was abandoned.
    if (fieldOf(window, row, Field.Number) >= number || fieldOf(window, row, Field.Fate) === Fate.Trapped) continue;
    number = fieldOf(window, row, Field.Number);
    const { destination, access: other } = window.instructions[fieldOf(window, row, Field.Instruction)];
    if (destination !== undefined && wanted.has(destination) && !found.has(destination)) found.set(destination, row);
    const stored = fieldOf(window, row, Field.Address);
    if (loadBytes === 0 || !other?.writes || stored === NO_ADDRESS || found.has('memory')) continue;
    if (stored < address + loadBytes && address < stored + other.bytes) found.set('memory', row);
  }
  return [...wanted].map((through) => ({ through, row: found.get(through) }));
}
