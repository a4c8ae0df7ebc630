import { token } from '../../kernel/index.js';
import type { Address } from './instruction.js';

/** What an instruction in flight is going to do. It tells outcomes and addresses, never values. */
export interface Future {
  readonly taken: boolean;
  readonly nextPc: Address;
  /** For a load or store. */
  readonly address: Address;
}

/** A reference running ahead of the machine, for plugins that measure a limit. */
export interface Oracle {
  /** The future of the instruction in a window slot, or undefined if it is on a wrong path. */
  foresee(slot: number): Future | undefined;
}

export const ORACLE = token<Oracle>('oracle');
