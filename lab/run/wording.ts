/** The words that terminals and pages share. */
import type { Stage, StageLabels } from '../../plugins/contracts/core.js';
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

function describeReason(reason: string): string {
  return WAIT_TEXTS.get(reason) ?? reason;
}

/** What comes before the culprits of a wait, and after one or several. */
const CULPRIT_WORDS = new Map<string, readonly string[]>(
  Object.entries({
    operand: [', from'],
    writeAfterRead: [', until', ' reads it', ' read it'],
    writeAfterWrite: [', until', ' writes it', ' write it'],
    misprediction: [' of'],
    completion: [' of'],
    dataMiss: [' of'],
    behind: [','],
    branch: [','],
    issue: [','],
    redirect: [' by'],
    replay: [', for'],
    memoryOrder: [', behind'],
    serialising: [', after'],
    commitWidth: [', after'],
  }),
);

const REGISTER_REASONS = ['operand', 'writeAfterRead', 'writeAfterWrite'];

type Stages = Partial<Record<Stage, number>>;

/** A wait's words on each side of its numbered culprits, for a page that makes links of those. */
export function waitAround(wait: TimelineWait, row: Stages, labels: StageLabels, unit = ''): [string, string] {
  const { reason, subject, on, onWrongPath } = wait;
  const about = subject === undefined ? '' : REGISTER_REASONS.includes(reason) ? ` on ${subject}` : ` (${subject})`;
  const text = `${describeLength(wait, row, labels, unit)}${describeReason(reason)}${about}`;
  const count = on.length + (onWrongPath ? 1 : 0);
  if (count === 0) return [text, ''];
  const [lead, one = '', several = ''] = CULPRIT_WORDS.get(reason) ?? [', held by'];
  const unnumbered = onWrongPath ? `${on.length > 0 ? ' and ' : ''}an instruction on a wrong path` : '';
  return [`${text}${lead} `, `${unnumbered}${count === 1 ? one : several}`];
}

function describeLength(
  { before, reason, cycles, from }: TimelineWait,
  row: Stages,
  labels: StageLabels,
  unit: string,
): string {
  if (cycles === undefined) return 'fetched late: ';
  const length = `${cycles}${unit}`;
  if (before === 'end') return reason === 'dataMiss' ? `${length} for a ` : `${length} in the memory unit: `;
  if (before === 'allocate' && labels.allocate === labels.decode) return `${length} in ${labels.allocate}: `;
  const isBeforeRead = before === 'start' && row.read !== undefined && (from === undefined || from < row.read);
  return `${length} before ${(isBeforeRead ? labels.read : labels[before]) ?? before}: `;
}

/** Such as "3 before execute: operand (RAW) on f2, from #2; 1 before write: no result bus, held by #4". */
export function describeWaits(waits: readonly TimelineWait[], row: Stages, labels: StageLabels): string {
  return gatherWaits(waits)
    .map((wait) => waitAround(wait, row, labels).join(wait.on.map((number) => `#${number}`).join(', ')))
    .join('; ');
}

/** Where reasons took turns before one stage, each is told once. */
export function gatherWaits(waits: readonly TimelineWait[]): TimelineWait[] {
  const gathered: TimelineWait[] = [];
  for (const wait of waits) {
    const { before, reason, subject, cycles = 0, on, onWrongPath } = wait;
    const at = gathered.findIndex(
      (other) => other.before === before && other.reason === reason && other.subject === subject,
    );
    if (at < 0) gathered.push(wait);
    else
      gathered[at] = {
        ...gathered[at],
        cycles: (gathered[at].cycles ?? 0) + cycles,
        on: [...new Set([...gathered[at].on, ...on])].sort((a, b) => a - b),
        ...(onWrongPath && { onWrongPath }),
      };
  }
  return gathered;
}

export function describeCell(cell: Cell): string {
  return cell === null ? '' : cell === true ? 'yes' : cell === false ? 'no' : String(cell);
}
