/**
 * Empties a core so that its hart can run alone, and starts it again. Nothing is squashed for the purpose: fetch is held,
 * and what is in flight retires or is found to be on a wrong path as usual.
 */
import type { Address, Handover, Instruction } from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';

export interface Pausable {
  /** Stops fetching. Returns whether the core is at rest already. If not, it calls its loop's `pause` once it has drained. */
  hold(): boolean;
  /** Lets its predictors learn a branch or jump that the hart has carried out. */
  warm?(branch: Instruction, taken: boolean, nextPc: Address): void;
  /** Takes up the hart's pc and registers, for a step in `cycle`. */
  restart(cycle: number): void;
}

/** @onePerMachine */
export class CoreHandover implements Handover {
  /** Whether the core has been asked to drain. */
  requested = false;

  constructor(
    private readonly loop: CycleLoop,
    private readonly core: Pausable,
  ) {}

  get paused(): boolean {
    return this.loop.paused;
  }

  pause(): void {
    this.requested = true;
    if (this.core.hold()) this.loop.pause();
    else this.loop.resume();
  }

  warm(branch: Instruction, taken: boolean, nextPc: Address): void {
    this.core.warm?.(branch, taken, nextPc);
  }

  resume(cycle: number): void {
    this.requested = false;
    this.core.restart(cycle);
    this.loop.resumeAt(cycle);
  }
}
