/**
 * Store-to-load forwarding at compile time. A load that always reads what the iteration before has just loaded or
 * stored puts the latency of memory on a recurrence. Helpers copy that value through a scratch register instead, and the
 * load's readers take it from there. The load itself still runs, off the recurrence, and still faults if it should.
 */
import { type Hart, Op, OperationClass, OpKind } from '../../contracts/index.js';
import type { LoopAccess, LoopAddresses } from './addresses.js';
import { keyOf } from './linear-values.js';
import { helping, type LoopBody, type Member } from './loop-body.js';

/** The body with those helpers added, or undefined if no load is of that kind. */
export function withForwarding(body: LoopBody, addresses: LoopAddresses, hart: Hart): LoopBody | undefined {
  const added = body.members.map((): Member[] => []);
  for (const load of addresses.accesses) {
    const reader = body.members[load.index];
    for (const { index } of sourcesOf(load, body, addresses, hart)) {
      const { op, condition } = body.members[index];
      const source1 = op.kind === OpKind.Store ? op.source2 : op.destination;
      const copy = helping(new Op(OpKind.Move, reader.op.instruction)).with({ source1 });
      added[index].push({ op: copy, condition, forwardsTo: reader });
    }
  }
  const members = body.members.flatMap((member, index) => [member, ...added[index]]);
  return members.length > body.members.length ? { ...body, members } : undefined;
}

/** In program order: the last access to the load's place that is sure to run, and the conditional stores after it. */
function sourcesOf(load: LoopAccess, body: LoopBody, { accesses, conflicts }: LoopAddresses, hart: Hart): LoopAccess[] {
  const { members } = body;
  const { op, condition } = members[load.index];
  const { accessBytes } = op.instruction;
  if (op.kind !== OpKind.Load || op.destination === 0 || condition || load.bytes > accessBytes) return [];
  // The entry loads the first iteration's value, from the base register as it is then.
  if (load.stride === undefined || members.slice(0, load.index).some((each) => each.op.destination === op.source1))
    return [];
  const address = load.offset + load.stride;
  const isSamePlace = ({ terms, offset, bytes }: LoopAccess): boolean =>
    keyOf(terms) === keyOf(load.terms) && offset === address && bytes === accessBytes;
  const mnemonicOf = ({ instruction }: Op): string => hart.spell(instruction, []).split(' ')[0];
  const isLikeLoad = (each: Op): boolean => each.kind === OpKind.Load && mnemonicOf(each) === mnemonicOf(op);
  const near = conflicts.filter((conflict) => conflict.load === load && conflict.distance <= 1);
  if (near.some(({ store }) => store.index < load.index)) return [];

  const sources: LoopAccess[] = [];
  for (const access of accesses.toReversed()) {
    const member = members[access.index];
    if (member.op.kind === OpKind.Load) {
      const serves = isSamePlace(access) && isLikeLoad(member.op) && member.op.destination !== 0 && !member.condition;
      if (serves) return sources.length > 0 ? [access, ...sources] : [];
    } else if (near.some(({ store }) => store === access)) {
      // A narrow load extends its bytes, so the register is the same only if it was itself loaded like that.
      const producer = members.slice(0, access.index).findLast((each) => each.op.destination === member.op.source2);
      const isLoaded = producer !== undefined && !producer.condition && isLikeLoad(producer.op);
      if (!isSamePlace(access) || !(isLoaded || (isWhole(op, hart) && isWhole(member.op, hart)))) return [];
      sources.unshift(access);
      if (!member.condition) return sources;
    }
  }
  return [];
}

/** Whether an access moves every bit of its register. */
function isWhole({ operationClass, instruction }: Op, hart: Hart): boolean {
  const isFloat = operationClass === OperationClass.FloatLoad || operationClass === OperationClass.FloatStore;
  return instruction.accessBytes === (isFloat ? 8 : hart.program.xlen / 8);
}
