import type { InFlight } from './in-flight.js';
import type { Hart } from './isa.js';
import { type Cell, type Table, valueCell } from './tables.js';
import { REGISTER_COUNT, type Slot } from './values.js';

/** The register file with its tags. Registers that are zero and await nothing are left out. */
export function registerTable(
  hart: Hart,
  producerOf: (register: number) => InFlight | undefined,
  tagOf: (producer: InFlight) => Cell,
  slotOf: (register: number) => Slot,
): Table {
  const rows: Cell[][] = [];
  for (let register = 1; register < REGISTER_COUNT; register++) {
    const producer = producerOf(register);
    const slot = slotOf(register);
    if (producer === undefined && hart.values.signed[slot] === 0n) continue;
    rows.push([
      hart.registerName(register),
      producer === undefined ? null : tagOf(producer),
      valueCell(hart.values, slot, register),
    ]);
  }
  return { name: 'registers', title: 'Registers', columns: ['register', 'tag', 'value'], rows };
}
