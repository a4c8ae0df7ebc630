/**
 * Fills the delay of a VLIW's branch from its target. The target's first packets are copied into the free slots of the
 * delay's last cycles, guarded on the branch being taken, and the branch is aimed past the originals. The target's
 * results and branches then take effect just as it was scheduled to expect, only the whole of it has started sooner.
 */
import { type Guard, type Op, OpKind, UNRESOLVED } from '../../contracts/index.js';
import type { ReservationTable, Resources } from './reservation-table.js';

/** A term of a guard that matters only before a cycle, since by then the branch that it speaks of has taken effect. */
export interface Term extends Guard {
  readonly until: number;
}

/** A direct branch or jump that leaves a region. */
export interface Departure {
  readonly branch: Op;
  /** The terms that all hold if, and only if, it is taken. */
  readonly taken: readonly Term[];
}

/**
 * `placed` and `table` have the region's ops, and gain the copies. `target` is the packets where the branch goes, as far
 * as they are final, and then the op that starts the next.
 */
export function fillFromTarget(
  { branch, taken }: Departure,
  target: readonly Op[],
  placed: Op[],
  table: ReservationTable,
  resources: Resources,
): void {
  const transfer = branch.cycle + resources.branchCycles;
  const contradicts = (guard: Guard): boolean =>
    taken.some(({ register, sense }) => register === guard.register && sense !== guard.sense);
  const onTheWay = placed.filter(({ cycle, guards }) => cycle < transfer && !guards.some(contradicts));
  const isSafe = (copy: Op): boolean =>
    (!copy.controlsIssue || (copy.branches && copy.cycle > branch.cycle)) &&
    resources.intervalOf(copy) === 1 &&
    resultsOf(copy, resources).every(({ register, lands }) =>
      taken.every((term) => term.register !== register || lands >= term.until),
    ) &&
    onTheWay.every((older) => mayFollow(older, copy, resources));

  const furthest = target.findLastIndex(({ cycle }) => cycle <= resources.branchCycles);
  for (let offset = furthest; offset > 0; offset--) {
    if (target[offset].parallel) continue;
    const copyOf = (op: Op): Op => {
      const cycle = transfer - target[offset].cycle + op.cycle;
      const terms = taken.filter(({ until }) => cycle < until).map(({ register, sense }) => ({ register, sense }));
      return op.with({ cycle, guards: [...terms, ...op.guards], executions: 0, unitChoice: UNRESOLVED });
    };
    const copies = target
      .slice(0, offset)
      .filter(({ kind }) => kind !== OpKind.Nop)
      .map(copyOf);
    if (!copies.every(isSafe) || !bookAll(copies, table)) continue;
    placed.push(...copies);
    branch.offset += offset;
    return;
  }
}

function resultsOf(op: Op, resources: Resources): { register: number; lands: number }[] {
  const results = [
    { register: op.destination, lands: op.cycle + resources.latencyOf(op) },
    { register: op.fused?.destination ?? 0, lands: op.cycle + 1 },
  ];
  return results.filter(({ register }) => register !== 0);
}

function reads({ source1, source2, source3, guards }: Op, register: number): boolean {
  return [source1, source2, source3].includes(register) || guards.some((term) => term.register === register);
}

/** Whether the cycles of two ops keep every order that the second, which is the younger, must. */
function mayFollow(older: Op, younger: Op, resources: Resources): boolean {
  const written = resultsOf(younger, resources);
  for (const { register, lands } of resultsOf(older, resources)) {
    if (reads(younger, register) && younger.cycle < lands) return false;
    if (written.some((result) => result.register === register && result.lands <= lands)) return false;
  }
  if (written.some(({ register, lands }) => reads(older, register) && lands <= older.cycle)) return false;
  if (older.cycle <= younger.cycle || !older.carries) return true;
  if (younger.kind === OpKind.Store || (younger.kind === OpKind.Load && older.kind === OpKind.Store)) return false;
  const carried = [older.instruction, older.fused];
  return !(
    younger.carries &&
    (carried.includes(younger.instruction) || (younger.fused && carried.includes(younger.fused)))
  );
}

function bookAll(ops: readonly Op[], table: ReservationTable): boolean {
  for (const [index, op] of ops.entries()) {
    if (!table.hasRoom(op, op.cycle)) {
      for (const booked of ops.slice(0, index)) table.cancel(booked, booked.cycle);
      return false;
    }
    table.book(op, op.cycle);
  }
  return true;
}
