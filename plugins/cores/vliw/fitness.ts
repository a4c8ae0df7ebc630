/** Nothing interlocks, so code for another model would compute wrong values in silence. It is refused when it is loaded. */
import { TagbusError } from '../../../kernel/index.js';
import { nameOfClass, type OperationClass, scheduledLatencies, type TargetModel } from '../../contracts/index.js';
import type { CodeSpace } from '../scheduled/code-space.js';

export function checkLatencies(assumed: Iterable<[OperationClass, number]>, actual: readonly number[]): void {
  for (const [each, latency] of assumed) {
    if (latency === actual[each]) continue;
    throw new TagbusError(
      `the code is scheduled for a latency of ${latency} for ${nameOfClass(each)}, and this machine's is ${actual[each]}. ` +
        'A VLIW does not interlock, so schedule it for this machine.',
    );
  }
}

export function checkTarget(target: TargetModel, issueWidth: number, units: TargetModel['units']): void {
  checkLatencies(scheduledLatencies(target.units).entries(), scheduledLatencies(units));
  const more = Object.keys(units).find((name) => {
    const [{ count }, wanted] = [units[name], target.units[name].count];
    return count !== 'unlimited' && (wanted === 'unlimited' || wanted > count);
  });
  if (more !== undefined || target.issueWidth > issueWidth) {
    const what = more === undefined ? 'longer packets' : `more ${more} units`;
    throw new TagbusError(`the scheduler's target has ${what} than this machine, which cannot split a packet.`);
  }
}

export function packetLength(ops: Pick<CodeSpace, 'length' | 'at'>, first: number): number {
  let end = first + 1;
  while (end < ops.length && ops.at(end).parallel) end++;
  return end - first;
}

export function checkPackets(ops: CodeSpace, issueWidth: number): void {
  for (let first = 0; first < ops.length; first += packetLength(ops, first)) {
    const length = packetLength(ops, first);
    if (length > issueWidth)
      throw new TagbusError(`the packet at op ${first} has ${length} ops, and issueWidth is ${issueWidth}. Split it.`);
  }
}
