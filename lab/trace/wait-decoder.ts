/** Turns the numbers of `Retired.waits` and `Retired.wait_details` back into the waits that a core recorded. */
import type protobuf from 'protobufjs/minimal.js';
import { Subject } from '../../plugins/contracts/index.js';
import type { RecordedWait, WaitingMachine } from '../run/waits/passage.js';
import type { TraceHeader } from './items.js';
import { toNumber } from './values.js';

type Numbers = readonly (number | protobuf.Long)[];

/** Well above what any core records of one instruction, and of one wait. */
export const MAX_RECORDED_WAITS = 256;
export const MAX_HOLDERS = 16;

const NONE: readonly never[] = [];

export function waitingMachineOf({ registers, waitRecord, issuesOps }: TraceHeader): WaitingMachine {
  return { registers, record: waitRecord ?? undefined, issuesOps };
}

/** `firstCycle` and `fetchId` are the instruction's own. */
export function decodeWaits(
  { waits, waitDetails }: { readonly waits: Numbers; readonly waitDetails: Numbers },
  header: TraceHeader,
  firstCycle: number,
  fetchId: number,
  refuse: (fault: string) => never,
): readonly RecordedWait[] {
  if (waits.length === 0) return NONE;
  if (waits.length % 3 !== 0) refuse('has a part of a wait');
  if (waits.length > 3 * MAX_RECORDED_WAITS) refuse(`has more than ${MAX_RECORDED_WAITS} waits`);
  const within = (value: number, most = Number.MAX_SAFE_INTEGER): number =>
    value >= 0 && value <= most ? value : refuse('has a number out of range');
  let detail = 0;
  const next = (): number => toNumber(waitDetails[detail++] ?? refuse('has a part of a wait'));
  const recorded: RecordedWait[] = [];
  for (let at = 0; at < waits.length; at += 3) {
    const before = header.waitStages[toNumber(waits[at])] ?? refuse('has an undefined wait');
    const reason = header.waitReasons[toNumber(waits[at + 1])]?.name ?? refuse('has an undefined wait');
    const cycles = within(toNumber(waits[at + 2]));
    if (waitDetails.length === 0 || before === 'fetch') {
      recorded.push({ before, reason, cycles, from: undefined, subject: Subject.None, holders: NONE });
      continue;
    }
    const from = within(firstCycle + next());
    const subject = within(next(), Subject.FirstNamed - 1 + (header.waitRecord?.subjects.length ?? 0));
    const holders = [];
    for (let count = within(next(), MAX_HOLDERS); count > 0; count--) holders.push(within(fetchId - next()));
    recorded.push({ before, reason, cycles, from, subject, holders });
  }
  return recorded;
}
