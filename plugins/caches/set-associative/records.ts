/** What a cache remembers about accesses that have to wait. The records are pooled, so a miss allocates nothing. */
import { Access, type Address, type Requester } from '../../contracts/index.js';

/** The fetch id of an access that no instruction made. */
export const NO_INSTRUCTION = -1;

/** A record is in at most one queue at a time, and so carries its own link. */
interface Linked<T> {
  next: T | undefined;
}

export class Queue<T extends Linked<T>> {
  first: T | undefined = undefined;
  private last: T | undefined = undefined;

  push(record: T): void {
    record.next = undefined;
    if (this.last === undefined) this.first = record;
    else this.last.next = record;
    this.last = record;
  }

  unshift(record: T): void {
    record.next = this.first;
    this.first = record;
    this.last ??= record;
  }

  shift(): T | undefined {
    const record = this.first;
    this.first = record?.next;
    if (this.first === undefined) this.last = undefined;
    return record;
  }
}

/** Grows to the most records that are ever in use at once. Each has a number, which an event or a ticket can carry. */
export class Pool<T extends Linked<T>> {
  records: readonly T[] = [];
  private readonly free = new Queue<T>();

  constructor(private readonly RecordClass: new (id: number) => T) {
    this.grow();
  }

  take(): T {
    if (this.free.first === undefined) this.grow();
    return this.free.shift() as T;
  }

  /** @cold */
  private grow(): void {
    const { length } = this.records;
    const more = Array.from({ length: length + 2 }, (_, index) => new this.RecordClass(length + index));
    this.records = [...this.records, ...more];
    for (const record of more) this.free.push(record);
  }

  release(record: T): void {
    this.free.push(record);
  }
}

/**
 * One access from the level above.
 * @open
 */
export class Request {
  next: Request | undefined = undefined;
  requester: Requester | undefined = undefined;
  ticket = 0;
  kind = Access.Read;
  pc: Address = 0;
  /** How many of its parts have not been served. */
  partsLeft = 0;
  missed = false;
  /** For observers: the instruction that asked, and how far below this cache its farthest part was found. */
  fetchId = NO_INSTRUCTION;
  levelsBelow = 0;

  constructor(readonly id: number) {}
}

/**
 * The part of a request that lies in one line.
 * @open
 */
export class Part {
  next: Part | undefined = undefined;
  requestId = 0;
  address: Address = 0;
  bytes = 0;
}

/**
 * A line on its way from the next level, and the parts that wait for it: none, if it is only a prefetch.
 * @open
 */
export class MissRegister {
  next: MissRegister | undefined = undefined;
  frame = 0;
  levelsBelow = 0;
  readonly waiting = new Queue<Part>();

  constructor(readonly id: number) {}
}
