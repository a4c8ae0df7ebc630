/**
 * Modulo scheduling, after Rau and Glaeser (1981) and Lam (1988): one placement of a loop's body that can be started
 * again every few cycles. Values stay in the program's own registers, so each must be read within that interval of
 * landing; where one is not, the interval grows, since the kernel is never unrolled.
 */
import { type Op, OperationClass, OpKind } from '../../contracts/index.js';
import { ReservationTable, type Resources } from '../regions/reservation-table.js';
import { type Delay, recurrenceBoundOf, resourceBoundOf, satisfy } from './bounds.js';

export interface InPlaceSchedule {
  readonly interval: number;
  readonly resourceBound: number;
  readonly recurrenceBound: number;
}

/**
 * Gives each op of a body, whose last is its branch, a cycle and a unit. The branch takes effect at the end of an
 * interval. Returns undefined if no interval below `limit` is found. `mayOverlap` speaks of one iteration's accesses.
 */
export function scheduleInPlace(
  body: readonly Op[],
  resources: Resources,
  mayOverlap: (a: Op, b: Op) => boolean,
  limit: number,
): InPlaceSchedule | undefined {
  const dependences = [...registerDependences(body, resources), ...memoryDependences(body, mayOverlap)];
  const resourceBound = resourceBoundOf(body, resources).cycles;
  const recurrenceBound = recurrenceBoundOf(body.length, dependences).cycles;

  const delay = resources.latencies[OperationClass.Jump];
  for (let interval = Math.max(resourceBound, recurrenceBound); interval < limit; interval++) {
    const cycles = body.map(() => 0);
    for (let tries = 4 * (body.length + interval); tries > 0; tries--) {
      satisfy(cycles, dependences, interval);
      const misalignment = (cycles[body.length - 1] + delay) % interval;
      if (misalignment > 0) {
        cycles[body.length - 1] += interval - misalignment;
        continue;
      }
      const refused = firstWithoutUnit(body, cycles, new ReservationTable(resources, interval));
      if (refused === undefined) {
        body.forEach((op, index) => (op.cycle = cycles[index]));
        return { interval, resourceBound, recurrenceBound };
      }
      cycles[refused]++;
    }
  }
  return undefined;
}

/** The branch is booked first, having the least choice of cycle. */
function firstWithoutUnit(body: readonly Op[], cycles: number[], table: ReservationTable): number | undefined {
  for (let turn = 0; turn < body.length; turn++) {
    const index = (turn + body.length - 1) % body.length;
    if (!table.hasRoom(body[index], cycles[index])) return index;
    table.book(body[index], cycles[index]);
  }
  return undefined;
}

function* registerDependences(body: readonly Op[], resources: Resources): Generator<Delay> {
  const writes = body.flatMap((op, index) => [
    ...(op.destination === 0 ? [] : [{ index, register: op.destination, latency: resources.latencyOf(op) }]),
    ...(op.fused === undefined ? [] : [{ index, register: op.fused.destination, latency: 1 }]),
  ]);
  for (const [index, { source1, source2, source3 }] of body.entries()) {
    for (const source of [source1, source2, source3]) {
      const own = writes.filter(({ register }) => register === source);
      if (own.length === 0) continue;
      const producer = own.findLast((write) => write.index < index) ?? own[own.length - 1];
      const next = own.find((write) => write.index >= index) ?? own[0];
      yield { from: producer.index, to: index, latency: producer.latency, distance: producer.index < index ? 0 : 1 };
      yield { from: index, to: next.index, latency: 1 - next.latency, distance: next.index >= index ? 0 : 1 };
    }
  }
  for (const { index, register, latency } of writes) {
    const own = writes.filter((write) => write.register === register);
    const next = own.find((write) => write.index > index) ?? own[0];
    yield { from: index, to: next.index, latency: latency + 1 - next.latency, distance: next.index > index ? 0 : 1 };
  }
}

/** A store waits for every older carrier, and a load for every older store that is not known to be elsewhere. */
function* memoryDependences(body: readonly Op[], mayOverlap: (a: Op, b: Op) => boolean): Generator<Delay> {
  for (const [store, storeOp] of body.entries()) {
    if (storeOp.kind !== OpKind.Store) continue;
    for (const [other, op] of body.entries()) {
      if (op.carries) yield { from: other, to: store, latency: 0, distance: other < store ? 0 : 1 };
      if (op.kind === OpKind.Load)
        yield { from: store, to: other, latency: 0, distance: other > store && mayOverlap(storeOp, op) ? 0 : 1 };
    }
  }
}
