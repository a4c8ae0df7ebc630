/** The rows of a pipeline diagram that one row depends on: the producers of its operands, and the culprits of its waits. */
import type { TimelineWait } from '../../run/timeline.js';
import { Producers } from '../../run/waits/producers.js';
import { Fate, type Listed, NO_ADDRESS } from './execution.js';
import { Field, fieldOf, type PipelineWindow, rowAt, rowOfNumber } from './pipeline-window.js';

export interface Producer {
  /** A register's name, or `memory`. */
  readonly through: string;
  /** Undefined if nothing in the window wrote it. */
  readonly row: number | undefined;
}

export interface Culprit {
  readonly wait: TimelineWait;
  readonly number: number;
  /** Undefined if it lies outside the window. */
  readonly row: number | undefined;
}

export function culpritsOf(window: PipelineWindow, waiter: number): Culprit[] {
  return rowAt(window, waiter).waits.flatMap((wait) =>
    wait.on.map((number) => {
      const row = rowOfNumber(window, number);
      return { wait, number, row: row < 0 ? undefined : row };
    }),
  );
}

export function producersOf(window: PipelineWindow, consumer: number): Producer[] {
  const listedAt = (row: number): Listed => window.instructions[fieldOf(window, row, Field.Instruction)];
  const { sources, access } = listedAt(consumer);
  const registers = [...new Set(sources)];
  // Rows are numbered from 1 here, and registers by their place among the consumer's sources.
  const producers = new Producers();
  for (const row of pathTo(window, consumer)) {
    const { destination = '', access: other } = listedAt(row);
    const address = fieldOf(window, row, Field.Address);
    if (registers.includes(destination)) producers.ofRegister[registers.indexOf(destination)] = row + 1;
    if (other?.writes && address !== NO_ADDRESS) producers.stored(address, other.bytes, row + 1);
  }
  // A system call names no destination, so what it wrote is known only from the run.
  const found = registers.map((name, index): [string, number] => {
    const back = fieldOf(window, consumer, Field.Producer1 + sources.indexOf(name));
    const retired = back === 0 ? -1 : rowOfNumber(window, fieldOf(window, consumer, Field.Number) - back);
    return [name, Math.max(producers.ofRegister[index], retired + 1)];
  });
  const address = fieldOf(window, consumer, Field.Address);
  if (access?.reads && address !== NO_ADDRESS) found.push(['memory', producers.ofMemory(address, access.bytes)]);
  return found.map(([through, number]) => ({ through, row: number === 0 ? undefined : number - 1 }));
}

/** The rows that lead to this one and have results, oldest first. */
function pathTo(window: PipelineWindow, last: number): number[] {
  const path = [];
  let number = fieldOf(window, last, Field.Number);
  for (let row = last - 1; row >= 0; row--) {
    // Numbers start again after a squash, so a row whose number is no smaller lies on a path that was abandoned.
    if (fieldOf(window, row, Field.Number) >= number || fieldOf(window, row, Field.Fate) === Fate.Trapped) continue;
    number = fieldOf(window, row, Field.Number);
    path.push(row);
  }
  return path.reverse();
}
