import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';

/** Chooses among ready instructions. */
export interface Selection {
  /** Asked as an instruction becomes ready. Lower numbers start first, and the older of two equals. */
  priority(instruction: InFlight): number;
}

export const SELECTION = defineKind<Selection>('select', 'Which ready instruction starts first');

/** Chooses among finished instructions when there are too few result buses. */
export interface BusArbitration {
  /** Whether an instruction books its bus cycle as it starts, and waits to start if that is taken. */
  readonly reserves?: boolean;
  /** Asked in each cycle of contention. Lower numbers win, and the older of two equals. */
  priority(instruction: InFlight): number;
  granted?(instruction: InFlight): void;
}

export const BUS_ARBITRATION = defineKind<BusArbitration>('busArbitration', 'Which finished instruction gets the bus');
