/** The ops that a core runs, in the order of their translation, and the entry map that leads RISC-V addresses to them. */
import type { Statistics } from '../../../kernel/index.js';
import {
  type Address,
  formatAddress,
  type Hart,
  type Op,
  type PipelinedLoop,
  type ScheduledCode,
  type StaticScheduler,
  type TargetModel,
  type Translation,
  UNRESOLVED,
  type WrittenCode,
} from '../../contracts/index.js';

export const OP_BYTES = 4;

const RECENT_ENTRIES = 1 << 10;
/** Instructions lie at even addresses. */
const NO_ADDRESS = 1;

export class CodeSpace implements ScheduledCode {
  readonly target: TargetModel;
  readonly ops: Op[] = [];
  readonly entries = new Map<Address, number>();
  readonly loops: PipelinedLoop[] = [];
  /** The number of ops. */
  length = 0;
  /** The ops again, in an array that is replaced when it is full, since compiled code knows no array that grows. */
  private table: (Op | undefined)[] = [];
  /** The entries that were used last, direct mapped. They only spare the host. */
  private readonly recentAddresses = new Int32Array(RECENT_ENTRIES).fill(NO_ADDRESS);
  private readonly recentIndices = new Int32Array(RECENT_ENTRIES);
  /** By the place of its first op. */
  private readonly explained = new Map<number, Translation>();
  private decodeGeneration: number;

  constructor(
    private readonly hart: Hart,
    private readonly scheduler: StaticScheduler,
    executing: TargetModel,
    private readonly written: WrittenCode | undefined,
    statistics: Statistics,
    private readonly translations = statistics.counter('translations'),
    private readonly discards = statistics.counter('discards'),
  ) {
    this.target = scheduler.attach(executing);
    this.decodeGeneration = hart.decodeGeneration;
    if (written !== undefined) this.append(written);
    statistics.gauge('ops', () => this.ops.length);
    statistics.gauge('bytes', () => this.ops.length * OP_BYTES);
    statistics.ratio('growth', () => {
      const carried = this.ops.flatMap(({ carries, instruction, fused }) => (carries ? [instruction, fused] : []));
      return [this.ops.length, new Set(carried.filter(Boolean)).size];
    });
    statistics.group('loops', () =>
      this.loops.flatMap(({ pc, ...figures }) =>
        Object.entries(figures).map(([name, value]) => [`${formatAddress(pc)}.${name}`, value] as const),
      ),
    );
  }

  at(index: number): Op {
    return this.table[index] as Op;
  }

  entryOf(pc: Address): number {
    const place = (pc >> 1) & (RECENT_ENTRIES - 1);
    if (this.recentAddresses[place] !== pc || pc === NO_ADDRESS) {
      this.recentIndices[place] = this.lookUp(pc);
      this.recentAddresses[place] = pc;
    }
    return this.recentIndices[place];
  }

  includeInListing(pc: Address): void {
    if (!this.entries.has(pc)) this.append(this.scheduler.translate(pc, true));
  }

  explain(index: number): readonly string[] {
    return this.explained.get(index)?.explain?.() ?? [];
  }

  /** Where a direct branch goes. */
  targetOf(op: Op): number {
    if (op.targetIndex === UNRESOLVED) op.targetIndex = this.entryOf(op.target) + op.offset;
    return op.targetIndex;
  }

  /** With the machine empty: drops every translation if the program's instructions may have changed. */
  discardIfStale(): void {
    if (this.decodeGeneration !== this.hart.decodeGeneration && !this.written?.standsAlone) this.discard();
  }

  /** @cold */
  private discard(): void {
    this.decodeGeneration = this.hart.decodeGeneration;
    this.length = this.ops.length = this.loops.length = 0;
    this.recentAddresses.fill(NO_ADDRESS);
    this.entries.clear();
    this.explained.clear();
    this.scheduler.forget();
    this.discards.value++;
  }

  /** @cold */
  private lookUp(pc: Address): number {
    if (!this.entries.has(pc)) {
      this.translations.value++;
      this.append(this.scheduler.translate(pc));
    }
    return this.entries.get(pc) as number;
  }

  private append(translation: Translation): void {
    const { ops, entries, loop } = translation;
    this.explained.set(this.length, translation);
    for (const [pc, index] of entries) if (!this.entries.has(pc)) this.entries.set(pc, this.ops.length + index);
    const length = this.length + ops.length;
    if (length > this.table.length) this.table = Array.from({ length: 2 * length }, (_, index) => this.ops[index]);
    for (const op of ops) this.table[this.ops.push(op) - 1] = op;
    this.length = length;
    if (loop !== undefined) this.loops.push(loop);
  }
}
