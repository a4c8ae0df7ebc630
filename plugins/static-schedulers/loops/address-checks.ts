/**
 * Run-time disambiguation, for an access whose address is computed in the loop, as in a histogram.
 * No test at the entry can place it. So each iteration compares it with the arrays whose accesses it might change places
 * with, and if it falls among them leaves the loop just before it. The plain code there makes it in order.
 */
import { Calculation, Op, OP_REGISTER_COUNT, OpKind } from '../../contracts/index.js';
import type { ExitStep } from '../regions/steps.js';
import { CHECKED_ITERATIONS, type Conflict, type LoopAccess } from './addresses.js';
import { helping, type LoopBody, type Member } from './loop-body.js';

/** The constants of a check fit in 16 bits. */
const MAX_IMMEDIATE = 0x7fff;

/** An irregular access, and the regular ones from one base register that it is compared with. */
export interface Check {
  readonly access: Member;
  readonly others: readonly Member[];
  readonly register: number;
  /** They are apart if the access's base, less the register and plus `bias`, is above `width` without its sign. */
  readonly bias: number;
  readonly width: number;
}

/** The check that would settle a conflict, along with all others of its kind. Undefined if there is none. */
export function checkFor(conflict: Conflict, conflicts: readonly Conflict[], { members }: LoopBody): Check | undefined {
  const isStore = conflict.store.stride === undefined;
  const split = ({ store, load }: Conflict): LoopAccess[] => (isStore ? [store, load] : [load, store]);
  const [irregular, { terms, stride }] = split(conflict);
  const access = members[irregular.index];
  const [[register, multiple] = []] = terms;
  // To leave the loop for its own head would be to make no progress.
  if (irregular.stride !== undefined || access.condition !== undefined || irregular.index === 0) return undefined;
  if (stride === undefined || terms.size !== 1 || multiple !== 1 || register === undefined) return undefined;
  const writers = members.filter(({ op }) => op.destination === register);
  if (writers.length > 1) return undefined;
  const stepped = members.slice(0, irregular.index).includes(writers[0]) ? stride : 0;

  const alike = conflicts.filter((each) => {
    const [one, other] = split(each);
    return one === irregular && other.terms.size === 1 && other.terms.get(register) === 1;
  });
  // The loads are in later iterations than the store.
  const edges = alike.flatMap((each) => {
    const { offset, bytes } = split(each)[1];
    const starts = [each.distance, CHECKED_ITERATIONS].map(
      (distance) => offset + (isStore ? 1 : -1) * distance * stride,
    );
    return starts.flatMap((start) => [start, start + bytes - 1]);
  });
  const { immediate, accessBytes } = access.op.instruction;
  const low = Math.min(...edges) - accessBytes + 1;
  const [bias, width] = [immediate + stepped - low, Math.max(...edges) - low];
  if (Math.max(Math.abs(bias), width) > MAX_IMMEDIATE) return undefined;
  return { access, others: alike.map((each) => members[split(each)[1].index]), register, bias, width };
}

/** The body with the ops of these checks, and one exit, before each access that has any. */
export function withChecks(body: LoopBody, checks: readonly Check[]): LoopBody {
  // They are listed as helping the loop's last exit.
  const exit = body.members.findLast((member) => member.exit)?.exit as ExitStep;
  let names = OP_REGISTER_COUNT + body.members.length;
  const members = body.members.flatMap((access): Member[] => {
    const own = checks.filter((check) => check.access === access);
    const ops: Op[] = [];
    const add = (calculation: Calculation, fields: Partial<Op>): number => {
      const op = new Op(OpKind.Calculate, exit.instruction, calculation);
      ops.push(helping(op).with({ destination: names, ...fields }));
      return names++;
    };
    let apart = 0;
    for (const { register, bias, width } of own) {
      const gap = add(Calculation.Subtract, { source1: access.op.source1, source2: register });
      const source1 = add(Calculation.AddImmediate, { source1: gap, immediate: bias });
      apart = add(Calculation.AboveImmediate, { source1, immediate: width, source3: apart });
    }
    // The exit's own test is chained to the exit before.
    if (own.length > 1) add(Calculation.And, { source1: apart, source2: apart });
    const test = ops.pop();
    if (test === undefined) return [access];
    const checked = { access, others: own.flatMap(({ others }) => others) };
    return [...ops.map((op) => ({ op })), { op: test, exit: { ...exit, leavesIfTaken: false }, checked }, access];
  });
  return { ...body, members };
}
