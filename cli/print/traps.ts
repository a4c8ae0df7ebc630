/** The state at an injected trap, beside the reference's. */
import type { TrapReport } from '../../lab/run/injected-traps.js';
import { formatAddress } from '../../plugins/contracts/index.js';
import { colors, plain } from '../terminal.js';
import { formatTable } from './table.js';

export function formatTrap(trap: TrapReport): string {
  const { saved, reference, differing, earlyStores } = trap;
  const where = `instruction ${trap.instruction}, "${trap.text}"`;
  const heading = trap.cause === 'fault' ? `Fault at ${where}` : `Interrupt in cycle ${trap.request}, before ${where}`;
  const mark = (differs: boolean): string => (differs ? 'differs' : '');
  const rows = [
    ['pc', formatAddress(saved.pc), formatAddress(reference.pc), mark(saved.pc !== reference.pc)],
    ...Object.entries(saved.registers)
      .filter(([name, value]) => value !== 0 || differing.includes(name))
      .map(([name, value]) => [name, String(value), String(reference.registers[name]), mark(differing.includes(name))]),
  ];
  return [
    colors.bold(plain(`${heading}: ${trap.precise ? 'precise' : 'imprecise'}`)),
    `Taken in cycle ${trap.cycle}; a handler could start in cycle ${trap.readyCycle}.`,
    formatTable(['', 'machine', 'reference', ''], rows, 'lrrl'),
    ...(earlyStores > 0 ? [`Later stores that have already written the cache: ${earlyStores}.`] : []),
    ...(trap.precise ? [] : ["The run goes on from the reference's state, which this hardware could not do."]),
  ].join('\n');
}
