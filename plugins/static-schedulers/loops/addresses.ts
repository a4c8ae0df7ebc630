/** Which loads of a loop may read what which of its stores wrote, and how many iterations later. */
import { type AliasAnalysis, FIRST_FLOAT_REGISTER, type Hart, OpKind } from '../../contracts/index.js';
import { combine, constant, isConstant, keyOf, type Linear, LinearValues, type Terms } from './linear-values.js';
import type { LoopBody, Member } from './loop-body.js';

/** No op is ever this many iterations ahead of another, so a dependence that spans more cannot be broken. */
export const MAX_STAGES = 24;
/** How many iterations either way a check of an address covers. */
export const CHECKED_ITERATIONS = 6;
const MAX_STRIDE = 1 << 16;

/** In iteration i it touches only the `bytes` from its terms + offset + i × stride. */
export interface LoopAccess {
  /** Its place in the body. */
  readonly index: number;
  /** With a pace, they are registers as the loop is entered. */
  readonly terms: Terms;
  readonly offset: number;
  readonly bytes: number;
  /** What each iteration adds to the terms, if that is a constant plus registers that the loop leaves alone. */
  readonly pace: Linear | undefined;
  /** The pace, if it is only a constant. */
  readonly stride: number | undefined;
}

/** The load may read what the store wrote `distance` iterations before, or more. */
export interface Conflict {
  readonly store: LoopAccess;
  readonly load: LoopAccess;
  readonly distance: number;
  /** Whether the registers at the loop's entry, with its trip count, would settle the matter. */
  readonly testable: boolean;
}

/** A register that steps towards a fixed bound, and the exit that compares the two. */
export interface Counter {
  readonly register: number;
  readonly bound: number;
  readonly stride: number;
  /** Places in the body. */
  readonly step: number;
  readonly exit: number;
  readonly staysIfEqual: boolean;
  /** Whether its step works on only 32 bits of a 64-bit register. */
  readonly isWord: boolean;
}

export interface LoopAddresses {
  readonly accesses: readonly LoopAccess[];
  readonly conflicts: readonly Conflict[];
  readonly counter: Counter | undefined;
}

/** Without `followsStrides`, nothing is known of an address from one iteration to the next. */
export function analyseAddresses(
  body: LoopBody,
  hart: Hart,
  aliases: AliasAnalysis,
  followsStrides: boolean,
): LoopAddresses {
  const { accesses, strides } = traceIteration(body, hart, followsStrides);
  const counter = counterOf(body, strides, hart);
  const bases = new Map([['', 0]]);
  const baseOf = ({ terms }: LoopAccess): number => {
    const key = keyOf(terms);
    return bases.get(key) ?? bases.set(key, bases.size).size - 1;
  };
  const ofKind = (kind: OpKind): LoopAccess[] => accesses.filter(({ index }) => body.members[index].op.kind === kind);
  const conflicts: Conflict[] = [];
  for (const store of ofKind(OpKind.Store)) {
    for (const load of ofKind(OpKind.Load)) {
      const [storeBase, loadBase] = [baseOf(store), baseOf(load)];
      const regular = store.stride !== undefined && load.stride !== undefined;
      const isDisjointAt = (distance: number): boolean =>
        (distance === 0 || regular) &&
        aliases.areDisjoint(
          { base: storeBase, offset: store.offset, bytes: store.bytes },
          { base: loadBase, offset: (load.offset + distance * (load.stride ?? 0)) | 0, bytes: load.bytes },
        );
      let distance = isChecked(body, store, load) ? CHECKED_ITERATIONS + 1 : store.index < load.index ? 0 : 1;
      while (distance <= MAX_STAGES && isDisjointAt(distance)) distance++;
      const lag = store.pace && load.pace && combine(store.pace, load.pace, -1);
      const keepStep =
        lag !== undefined && isConstant(lag) && (lag.constant === 0 || (regular && counter !== undefined));
      const testable = keepStep && (storeBase !== loadBase || (!regular && distance > 0));
      if (distance <= MAX_STAGES) conflicts.push({ store, load, distance, testable });
    }
  }
  return { accesses, conflicts, counter };
}

function isChecked({ members }: LoopBody, store: LoopAccess, load: LoopAccess): boolean {
  const pair = [members[store.index], members[load.index]];
  return members.some(
    ({ checked }) => checked && pair.includes(checked.access) && checked.others.some((each) => pair.includes(each)),
  );
}

/** `strides` has what each iteration adds to a register, for those to which it adds a constant or nothing. */
function traceIteration(
  { members }: LoopBody,
  hart: Hart,
  followsStrides: boolean,
): { accesses: LoopAccess[]; strides: Map<number, number> } {
  const [values, atStart] = [new LinearValues(hart), new LinearValues(hart)];
  let restore = values.save();
  const found = members.flatMap(({ op: { instruction, carries }, condition }, index) => {
    const { source1, immediate, accessBytes } = instruction;
    if (condition !== undefined && members[index - 1].condition === undefined) restore = values.save();
    const address = accessBytes === 0 || !carries ? undefined : combine(values.of(source1), constant(immediate), 1);
    if (carries) values.apply(instruction);
    const following = members.at(index + 1)?.condition;
    if (condition !== undefined && following !== condition) restore();
    if (condition !== undefined && following === undefined) join(condition.compare, members, values);
    if (address === undefined) return [];
    return [{ index, terms: address.terms, offset: address.constant, bytes: accessBytes + address.spread }];
  });
  const changes = Array.from({ length: followsStrides ? FIRST_FLOAT_REGISTER : 0 }, (_, register) =>
    combine(values.of(register), atStart.of(register), -1),
  );
  const strides = new Map(
    changes.flatMap((change, register) => (isConstant(change) ? [[register, change.constant]] : [])),
  );
  const isRegular = (register: number): boolean =>
    changes.at(register)?.spread === 0 && [...changes[register].terms.keys()].every((each) => strides.get(each) === 0);
  const paceOf = (terms: Terms): Linear | undefined => {
    if (!followsStrides || ![...terms.keys()].every(isRegular)) return undefined;
    const pace = [...terms].reduce(
      (sum, [register, multiple]) => combine(sum, changes[register], multiple),
      constant(0),
    );
    return Math.abs(pace.constant) <= MAX_STRIDE ? pace : undefined;
  };
  const accesses = found.map((access) => {
    const pace = paceOf(access.terms);
    return { ...access, pace, stride: pace && isConstant(pace) ? pace.constant : undefined };
  });
  return { accesses, strides };
}

/** After a converted branch, nothing is known of what its arms wrote, but for the steps that both took. */
function join(compare: Member, members: readonly Member[], values: LinearValues): void {
  const common = members.filter(({ joins }) => joins === compare).map(({ op }) => op);
  for (const { op, condition } of members)
    if (condition?.compare === compare && common.every(({ destination }) => destination !== op.destination))
      values.forget(op.destination);
  for (const { instruction } of common) values.apply(instruction);
}

function counterOf({ members }: LoopBody, strides: ReadonlyMap<number, number>, hart: Hart): Counter | undefined {
  const writersOf = (register: number): number[] =>
    members.flatMap(({ op }, index) => (register !== 0 && op.destination === register ? [index] : []));
  for (const [index, { op, exit, condition }] of [...members.entries()].reverse()) {
    if (exit === undefined || condition !== undefined) continue;
    const [register, bound] = strides.get(op.source1) ? [op.source1, op.source2] : [op.source2, op.source1];
    const [step, ...others] = writersOf(register);
    const stride = strides.get(register);
    if (!stride || others.length > 0 || step > index || writersOf(bound).length > 0) continue;
    const { source1, source2, instruction } = members[step].op;
    if (source1 !== register || source2 !== 0 || instruction.immediate !== stride) continue;
    const staysIfEqual = hart.isTaken(op.instruction, 0, 0) !== exit.leavesIfTaken;
    const isWord = hart.spell(instruction, []).startsWith('addiw');
    return { register, bound, stride, step, exit: index, staysIfEqual, isWord };
  }
  return undefined;
}
