import type { Simulation } from './simulation.js';

/** How far a simulation has got. */
export type Position = Pick<Simulation, 'cycle' | 'retired'>;

export interface DriveOptions {
  /** Stops the run at its next pause. */
  readonly signal?: AbortSignal;
  /** Called at each pause. */
  readonly onProgress?: (simulation: Simulation) => void;
  readonly throughCycle?: number;
}

const SLICE_MILLISECONDS = 100;

/** Runs a simulation in slices, pausing between them so that signals are seen and progress can be drawn. */
export async function drive(
  simulation: Simulation,
  { signal, onProgress, throughCycle = Infinity }: DriveOptions = {},
): Promise<void> {
  const unfinished = (): boolean => !simulation.finished && simulation.cycle < throughCycle && !signal?.aborted;
  let cycles = 4096;
  let lastPause = performance.now();
  while (unfinished()) {
    const began = performance.now();
    simulation.runThrough(Math.min(simulation.cycle + cycles, throughCycle), cycles);
    const now = performance.now();
    cycles = now - began < SLICE_MILLISECONDS / 4 ? Math.min(2 * cycles, 1 << 22) : Math.ceil(cycles / 2);
    if (now - lastPause < SLICE_MILLISECONDS || !unfinished()) continue;
    onProgress?.(simulation);
    await new Promise((resume) => setTimeout(resume));
    lastPause = performance.now();
  }
}
