/**
 * The future file (Smith and Pleszkun, 1988, in the form that Hsing gives in Efeito da Predição de Desvios e da
 * Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993). The reorder buffer feeds the register file
 * in order, but is never searched: a second file has the newest value or tag of each register whose `recent` bit is set.
 *
 * A squash clears the bits. That would lose the results of older instructions that are still in the buffer, so it must
 * either wait until they have committed, or enter them again.
 */
import { choice, definePlugin } from '../../kernel/index.js';
import {
  type Cell,
  type InFlight,
  NEVER,
  REGISTER_COUNT,
  REGISTER_STATE,
  type Slot,
  someday,
  type Table,
  valueCell,
} from '../contracts/index.js';
import { needs, PreciseScheme, type SchemeServices } from './precise-scheme.js';
import { TaggedFile } from './tagged-file.js';

export const futureFile = definePlugin({
  kind: REGISTER_STATE,
  name: 'futureFile',
  summary: 'A reorder buffer that is never searched, and a second register file with the newest values',
  parameters: {
    recovery: choice(
      ['drain', 'immediate'],
      'drain',
      'After a squash: issue nothing until all older instructions have committed, or rebuild the future file from them at once.',
    ),
  },
  needs,
  create: ({ recovery }, services) => new FutureFile(recovery === 'drain', services),
});

const NO_SQUASH = -1;

class FutureFile extends PreciseScheme {
  repairedCycle = 0;
  private readonly future: TaggedFile;
  private readonly recent = new Uint8Array(REGISTER_COUNT);
  /** While it drains: the first instruction that was squashed. */
  private squashedFrom = NO_SQUASH;

  constructor(
    private readonly drains: boolean,
    services: SchemeServices,
  ) {
    super(services);
    this.future = new TaggedFile(this.values);
  }

  read(register: number, to: Slot): InFlight | undefined {
    return (this.recent[register] ? this.future : this.file).read(register, to);
  }

  allocate(record: InFlight): void {
    if (record.instruction.destination === 0) return;
    this.future.claim(record);
    this.recent[record.instruction.destination] = 1;
  }

  write(record: InFlight): void {
    this.future.capture(record);
  }

  override commit({ instruction, result, sequence }: InFlight, cycle: number): number {
    if (instruction.destination !== 0) this.file.set(instruction.destination, result);
    if (sequence + 1 === this.squashedFrom) {
      this.clear();
      this.repairedCycle = cycle + 1;
    }
    return cycle;
  }

  squash(): void {
    // The future file cannot take back one instruction.
  }

  repair(sequence: number, cycle: number): void {
    const { window } = this;
    let oldest = window.head;
    while (oldest < sequence && window.at(oldest).commitCycle !== NEVER) oldest++;
    if (this.drains && oldest < sequence) {
      this.squashedFrom = sequence;
      this.repairedCycle = someday(cycle);
      return;
    }
    this.clear();
    this.repairedCycle = cycle;
    for (let survivor = oldest; survivor < sequence; survivor++) {
      const record = window.at(survivor);
      this.allocate(record);
      if (record.writeCycle !== NEVER) this.write(record);
    }
  }

  override reload(): void {
    super.reload();
    this.clear();
  }

  override tables(): Table[] {
    const { hart, future } = this;
    const rows: Cell[][] = [];
    for (let register = 1; register < REGISTER_COUNT; register++) {
      if (!this.recent[register]) continue;
      const tag = future.tags[register];
      const value = tag === undefined ? valueCell(this.values, future.first + register, register) : null;
      rows.push([hart.registerName(register), tag === undefined ? null : this.tagOf(tag), value]);
    }
    return [
      ...super.tables(),
      { name: 'futureFile', title: 'Future file', columns: ['register', 'tag', 'value'], rows },
    ];
  }

  private clear(): void {
    this.recent.fill(0);
    this.squashedFrom = NO_SQUASH;
  }
}
