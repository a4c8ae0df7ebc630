/** What each static instruction cost. Reports, summaries, diffs and profiles all use this, fed by a live run or a trace. */
import { type Charges, type CycleCause, Wait, WAITS } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import { Blame } from '../../plugins/parts/blame.js';
import { ChargeList } from '../../plugins/parts/cycle-accounting.js';
import type { RetiredInstruction, TraceInstruction } from '../trace/items.js';

type Causes = Readonly<Record<string, number>>;

export interface Cost {
  readonly instruction: TraceInstruction;
  /** These include the executions that trapped, which a result's `instructions` leave out. */
  executions: number;
  traps: number;
  /** The cycles that it is to blame for, useful ones included, and the same by cause. */
  cycles: number;
  readonly causes: Map<CycleCause, number>;
  mispredictions: number;
  /** The executions that waited for a miss, and for how long. Such waits may overlap. */
  misses: number;
  missCycles: number;
}

/** What the costs need to know of one execution. */
export interface CostedExecution {
  readonly instruction: TraceInstruction;
  readonly charges: Charges;
  readonly entryCycle: number;
  readonly endCycle: number;
  readonly missCycles: number;
  readonly taken: boolean;
  readonly mispredicted: boolean;
  readonly trapped: boolean;
}

export interface CostListener {
  /**
   * Hears each execution in program order, before its charges. It returns a context, such as the number of a call stack:
   * a whole number below 2^28, which comes back with every charge to that execution, however late.
   */
  retired(execution: CostedExecution): number;
  /** `cycles` is negative only when `finish` takes back what a measured part was charged for the cycles before it. */
  charged(instruction: TraceInstruction, cause: CycleCause, cycles: number, context: number): void;
  /** Some instructions were not measured, so the next does not follow the last. */
  skipped?(): void;
}

/** Only a program that writes its own code has more instructions than this. Further ones count as the last at their address. */
const MAX_VERSIONS = 1 << 18;

/** `Blame` knows an execution by one number: its context times this, plus the index of its account. */
const ACCOUNTS = 2 ** 25;

/** The wait that stands for a cause, where no more than the cause is known. */
export const WAIT_OF_CAUSE = new Map<string, Wait>([
  ...Object.values(WAITS).map(({ cause }, wait: Wait) => [cause, wait] as const),
  ['memory', Wait.DataMiss],
]);

export class Costs {
  executions = 0;

  private readonly accounts: Cost[] = [];
  /** By account: the execution that was charged last. */
  private readonly lastCharged: number[] = [];
  private readonly byObject = new WeakMap<TraceInstruction, number>();
  private readonly byEncoding = new Map<string, number>();
  private readonly byAddress = new Map<number, number>();
  private readonly charged = new Map<string, number>();
  private readonly blame = new Blame({ charge: (who, wait, cycles) => this.charge(who, WAITS[wait].cause, cycles) });
  private readonly traced = new ChargeList();

  constructor(private readonly listener?: CostListener) {}

  /** In the order in which they first ran. */
  get all(): readonly Cost[] {
    return this.accounts;
  }

  add(execution: CostedExecution): void {
    const { instruction, charges, entryCycle, endCycle, missCycles } = execution;
    const account = this.accountOf(instruction);
    const cost = this.accounts[account];
    this.executions++;
    cost.executions++;
    if (execution.trapped) cost.traps++;
    if (execution.mispredicted) cost.mispredictions++;
    if (missCycles > 0) cost.misses++;
    cost.missCycles += missCycles;
    const who = account + ACCOUNTS * (this.listener?.retired(execution) ?? 0);
    this.blame.retired(who, charges, entryCycle, endCycle, instruction.branchKind !== 0, missCycles > 0);
  }

  /** The same, for a record of a trace. */
  addTraced(retired: RetiredInstruction): void {
    const { instruction, cycles, taken, mispredicted, trapped } = retired;
    const charges = this.traced;
    charges.useful = retired.useful;
    charges.lostCount = 0;
    for (const { reason, cause, cycles: count } of retired.lost) {
      const isOtherMemory = cause === 'memory' && reason !== WAITS[Wait.DataMiss].name;
      charges.lost[charges.lostCount++] = isOtherMemory ? Wait.MemoryOrder : (WAIT_OF_CAUSE.get(cause) ?? Wait.Fetch);
      charges.lost[charges.lostCount++] = count;
    }
    this.add({
      instruction,
      charges,
      entryCycle: cycles.allocate ?? cycles.commit ?? retired.cycle,
      endCycle: cycles.end ?? 0,
      missCycles: retired.waits.find(({ before, reason }) => before === 'end' && reason === 'dataMiss')?.cycles ?? 0,
      taken,
      mispredicted,
      trapped,
    });
  }

  /** The cycles charged so far, by cause. */
  causes(): Record<string, number> {
    return Object.fromEntries(this.charged);
  }

  /** Charges the cycles after the last instruction entered the core, which are what `cycleCauses` has beyond the charges so far. */
  drain(cycleCauses: Causes): void {
    for (const [who, cause, cycles] of this.drainOf(cycleCauses, Infinity)) this.charge(who, cause, cycles);
  }

  /**
   * Ends the account, so that it sums to `cycleCauses`. The first instructions of a measured part may have entered the core before
   * it began, and with `ofPart` their excess is taken back. Otherwise an excess means that the core divided its cycles by a
   * rule of its own, and only the total is made to agree.
   */
  finish(cycleCauses: Causes, ofPart = false): void {
    for (const [who, cause, cycles] of this.closingOf(cycleCauses, ofPart)) this.charge(who, cause, cycles);
  }

  /** What `all` would be after `finish`, for a run that may yet go on. */
  preview(cycleCauses: Causes, ofPart = false): Cost[] {
    const copies = this.accounts.map((cost) => ({ ...cost, causes: new Map(cost.causes) }));
    for (const [who, cause, cycles] of this.closingOf(cycleCauses, ofPart))
      credit(copies[who % ACCOUNTS], cause, cycles);
    return copies;
  }

  private closingOf(cycleCauses: Causes, ofPart: boolean): Entry[] {
    if (!ofPart) return this.drainOf(cycleCauses, total(cycleCauses) - total(this.causes()));
    return [
      ...this.drainOf(cycleCauses, Infinity),
      ...CYCLE_CAUSES.flatMap((cause) => this.refundOf(cycleCauses, cause)),
    ];
  }

  private drainOf(cycleCauses: Causes, most: number): Entry[] {
    const entries: Entry[] = [];
    let left = most;
    for (const cause of CYCLE_CAUSES) {
      const share = Math.min(left, this.shortfall(cycleCauses, cause));
      if (share <= 0) continue;
      left -= share;
      const wait = WAIT_OF_CAUSE.get(cause) ?? Wait.Fetch;
      this.blame.drain({ charge: (who, _, cycles) => entries.push([who, cause, cycles]) }, wait, share);
    }
    return entries;
  }

  /** It is taken from those with most of that cause, whose shares it changes least. */
  private refundOf(cycleCauses: Causes, cause: CycleCause): Entry[] {
    let excess = -this.shortfall(cycleCauses, cause);
    if (excess <= 0) return [];
    const held = (account: number): number => this.accounts[account].causes.get(cause) ?? 0;
    const entries: Entry[] = [];
    for (const account of [...this.accounts.keys()].sort((a, b) => held(b) - held(a))) {
      const share = Math.min(excess, held(account));
      if (share <= 0) break;
      excess -= share;
      entries.push([this.lastCharged[account], cause, -share]);
    }
    return entries;
  }

  private shortfall(cycleCauses: Causes, cause: CycleCause): number {
    return (cycleCauses[cause] ?? 0) - (this.charged.get(cause) ?? 0);
  }

  private charge(who: number, cause: CycleCause, cycles: number): void {
    const account = who % ACCOUNTS;
    const cost = this.accounts[account];
    credit(cost, cause, cycles);
    this.lastCharged[account] = who;
    this.charged.set(cause, (this.charged.get(cause) ?? 0) + cycles);
    this.listener?.charged(cost.instruction, cause, cycles, Math.floor(who / ACCOUNTS));
  }

  private accountOf(instruction: TraceInstruction): number {
    let account = this.byObject.get(instruction);
    if (account !== undefined) return account;
    const { accounts, byEncoding, byAddress } = this;
    const key = `${instruction.pc} ${instruction.bits}`;
    account = byEncoding.get(key) ?? (accounts.length < MAX_VERSIONS ? undefined : byAddress.get(instruction.pc));
    if (account === undefined) {
      account = accounts.length;
      const counts = { executions: 0, traps: 0, cycles: 0, mispredictions: 0, misses: 0, missCycles: 0 };
      accounts.push({ instruction, ...counts, causes: new Map() });
      this.lastCharged.push(account);
      byEncoding.set(key, account);
      byAddress.set(instruction.pc, account);
    }
    this.byObject.set(instruction, account);
    return account;
  }
}

type Entry = [who: number, cause: CycleCause, cycles: number];

function credit(cost: Cost, cause: CycleCause, cycles: number): void {
  const sum = (cost.causes.get(cause) ?? 0) + cycles;
  cost.cycles += cycles;
  if (sum === 0) cost.causes.delete(cause);
  else cost.causes.set(cause, sum);
}

/** The order of every list of the costliest instructions. */
export function costlierFirst(a: Cost, b: Cost): number {
  return b.cycles - a.cycles || b.executions - a.executions;
}

export function addCauses(totals: Map<string, number>, causes: Iterable<[string, number]>, sign = 1): void {
  for (const [cause, cycles] of causes) totals.set(cause, (totals.get(cause) ?? 0) + sign * cycles);
}

export function total(causes: Causes): number {
  return Object.values(causes).reduce((sum, cycles) => sum + cycles, 0);
}
