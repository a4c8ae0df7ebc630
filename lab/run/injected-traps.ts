/** Injects interrupts and faults, and judges the state that each leaves against the reference. */
import { TagbusError } from '../../kernel/index.js';
import {
  type Cell,
  type Core,
  type Hart,
  REGISTER_COUNT,
  type TrapRequests,
  type TrapState,
  valueCell,
} from '../../plugins/contracts/index.js';

export interface TrapOptions {
  /** An interrupt arrives at the end of each of these cycles. */
  readonly interruptAt?: readonly number[];
  /** Whether an interrupt lets all that has issued finish first. */
  readonly drain?: boolean;
  /** Instructions, counted from 1, that fault once. */
  readonly faultAt?: readonly number[];
}

export interface SavedState {
  readonly pc: number;
  readonly registers: Record<string, Cell>;
}

export interface TrapReport extends Pick<TrapState, 'cause' | 'request' | 'cycle' | 'readyCycle' | 'earlyStores'> {
  /** The instruction that faulted or was interrupted: its number from 1, and its text. */
  readonly instruction: number;
  readonly text: string;
  readonly precise: boolean;
  /** What the hardware hands to a handler, and the reference's state before that instruction. */
  readonly saved: SavedState;
  readonly reference: SavedState;
  /** The registers in which the two differ. */
  readonly differing: readonly string[];
}

/** @internal */
export class InjectedTraps {
  private readonly requests: TrapRequests;
  private readonly reports: TrapReport[] = [];
  /** It moves only when a trap is taken, and has then taken `steps` steps. */
  private readonly reference: Hart;
  private steps = 0;

  /** Returns undefined if the options ask for none. Call it before the first cycle. */
  static of(options: TrapOptions, core: Core, coreName: string, hart: Hart): InjectedTraps | undefined {
    if (options.drain && !options.interruptAt?.length)
      throw new TagbusError('--drain says how an interrupt is taken. Give its cycle with --interrupt-at.');
    return options.interruptAt?.length || options.faultAt?.length
      ? new InjectedTraps(options, core, coreName, hart)
      : undefined;
  }

  private constructor(
    { interruptAt = [], drain = false, faultAt = [] }: TrapOptions,
    core: Core,
    coreName: string,
    private readonly hart: Hart,
  ) {
    if (core.traps === undefined) {
      throw new TagbusError(
        `the ${coreName} core does not model the state at a trap. Use --interrupt-at and --fault-at on a machine such as inorder, ooo, tomasulo, scoreboard, dispatch-stack or rs6000.`,
      );
    }
    this.requests = {
      interruptCycles: inOrder(interruptAt, core.firstCycle, '--interrupt-at counts cycles'),
      faults: inOrder(faultAt, 1, '--fault-at counts instructions'),
      drains: drain,
    };
    this.reference = hart.shadow();
    core.traps.inject(this.requests, (state) => this.reports.push(this.judge(state)));
  }

  /** The traps that were taken, in order. There is a warning for those that were not. */
  finish(warn: ((message: string) => void) | undefined): TrapReport[] {
    const unmet = (cause: TrapState['cause'], requests: readonly number[]): string =>
      requests.slice(this.reports.filter((report) => report.cause === cause).length).join(', ');
    const cycles = unmet('interrupt', this.requests.interruptCycles);
    const instructions = unmet('fault', this.requests.faults);
    if (cycles !== '') warn?.(`No interrupt was taken for cycle ${cycles}: the run ended first.`);
    if (instructions !== '') warn?.(`No fault was taken at instruction ${instructions}: the run ended first.`);
    return this.reports;
  }

  private judge({ sequence, pc, registers, ...facts }: TrapState): TrapReport {
    const { hart, reference } = this;
    reference.run(sequence - this.steps);
    this.steps = sequence;
    const all = Array.from({ length: REGISTER_COUNT }, (_, register) => register);
    const cells = ({ values }: Hart, first: number): Record<string, Cell> =>
      Object.fromEntries(
        all.map((register) => [hart.registerName(register), valueCell(values, first + register, register)]),
      );
    const differing = all
      .filter((register) => hart.values.signed[registers + register] !== reference.values.signed[register])
      .map((register) => hart.registerName(register));
    return {
      ...facts,
      instruction: reference.retired + 1,
      text: reference.disassemble(reference.decode(reference.pc)),
      precise: pc === reference.pc && differing.length === 0 && facts.earlyStores === 0,
      saved: { pc: pc >>> 0, registers: cells(hart, registers) },
      reference: { pc: reference.pc >>> 0, registers: cells(reference, 0) },
      differing,
    };
  }
}

function inOrder(numbers: readonly number[], least: number, what: string): number[] {
  const wrong = numbers.find((number) => !Number.isSafeInteger(number) || number < least);
  if (wrong !== undefined) throw new TagbusError(`${what} from ${least}, so ${wrong} is not one.`);
  return [...new Set(numbers)].sort((a, b) => a - b);
}
