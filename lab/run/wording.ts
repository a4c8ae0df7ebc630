/** The words that terminals and pages share. */
import type { StageLabels } from '../../plugins/contracts/core.js';
import type { Cell } from '../../plugins/contracts/tables.js';
import { WAITS } from '../../plugins/contracts/waits.js';
import type { Exit } from './simulation.js';
import type { TimelineWait } from './timeline.js';

export function describeExit({ reason, code }: Exit): string {
  return {
    exit: `exited with code ${code}`,
    tohost: `ended through tohost with code ${code}`,
    ebreak: 'ended at an ebreak',
    end: 'ran to the end of its text',
    fault: 'ended with a fault',
    instructionLimit: 'stopped at the instruction limit',
    cycleLimit: 'stopped at the cycle limit',
    interrupted: 'was interrupted; these are the results so far',
  }[reason];
}

const WAIT_TEXTS = new Map(Object.values(WAITS).map(({ name, text }) => [name, text]));

export function describeReason(reason: string): string {
  return WAIT_TEXTS.get(reason) ?? reason;
}

/** Such as "3 before execute: operand (RAW)". `unit` follows the number. */
export function describeWait({ before, reason, cycles }: TimelineWait, labels: StageLabels, unit = ''): string {
  const text = describeReason(reason);
  if (cycles === undefined) return `fetched late: ${text}`;
  const length = `${cycles}${unit}`;
  if (before === 'allocate' && labels.allocate === labels.decode) return `${length} in ${labels.allocate}: ${text}`;
  return before === 'end'
    ? `${length} for a ${text}`
    : `${length} before ${before === 'start' ? (labels.read ?? labels.start) : labels[before]}: ${text}`;
}

export function describeCell(cell: Cell): string {
  return cell === null ? '' : cell === true ? 'yes' : cell === false ? 'no' : String(cell);
}
