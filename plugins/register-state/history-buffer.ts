/**
 * The history buffer (Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors, 1988). Results go
 * straight to the register file, in any order. Each instruction saves the old value of its destination as it issues, and
 * a squash writes those back, youngest first.
 *
 * The walk starts when the squashed operations under way have ended, except that it does not wait for a cache miss.
 */
import { choice, type Counter, definePlugin, integer, type Statistics, type ValuesOf } from '../../kernel/index.js';
import {
  type Cell,
  type InFlight,
  NEVER,
  REGISTER_STATE,
  runsAlone,
  type Slot,
  type Table,
  type TagNames,
  valueCell,
  Wait,
} from '../contracts/index.js';
import { needs, PreciseScheme, type SchemeServices } from './precise-scheme.js';

const parameters = {
  waw: choice(
    ['stall', 'rename'],
    'stall',
    'When the old value is still to come: wait for it, or save its tag and take the value when it is broadcast.',
  ),
  undoWidth: integer({
    default: 1,
    min: 1,
    max: 4096,
    unit: 'entries a cycle',
    description: 'How fast a squash walks back through the buffer.',
  }),
};

export const historyBuffer = definePlugin({
  kind: REGISTER_STATE,
  name: 'historyBuffer',
  summary: 'Results go straight to the registers, and a squash writes the old values back',
  parameters,
  needs,
  create: (options, services, { statistics }) => new HistoryBuffer(options, services, statistics),
});

class HistoryBuffer extends PreciseScheme {
  repairedCycle = 0;
  /** By window slot: the old value, counted from this slot, or the tag that will bring it. */
  private oldValues: Slot = 0;
  private oldTags: (InFlight | undefined)[] = [];
  /** By window slot: the slot of the entry that saved this instruction's tag. */
  private savedBy = new Int32Array(0);
  /** Of the squash under way: how many entries it has undone, and the last cycle in which one of them executes. */
  private walked = 0;
  private lastBusyCycle = NEVER;
  private readonly undone: Counter;

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    services: SchemeServices,
    statistics: Statistics,
  ) {
    super(services);
    this.undone = statistics.counter('undone');
  }

  override attach(names: TagNames): void {
    super.attach(names);
    const { capacity } = this.window;
    this.oldValues = this.values.allocate(capacity);
    this.oldTags = new Array<InFlight | undefined>(capacity).fill(undefined);
    this.savedBy = new Int32Array(capacity);
  }

  override obstacle({ instruction }: InFlight): Wait {
    const pending = this.file.tags[instruction.destination] !== undefined;
    return pending && this.options.waw === 'stall' ? Wait.WriteAfterWrite : Wait.None;
  }

  read(register: number, to: Slot): InFlight | undefined {
    return this.file.read(register, to);
  }

  allocate(record: InFlight): void {
    const { slot, instruction } = record;
    const tag = (this.oldTags[slot] = this.file.read(instruction.destination, this.oldValues + slot));
    if (tag !== undefined) this.savedBy[tag.slot] = slot;
    this.file.claim(record);
  }

  write(record: InFlight): void {
    if (this.file.capture(record)) return;
    const entry = this.savedBy[record.slot];
    this.values.copy(record.result, this.oldValues + entry);
    this.oldTags[entry] = undefined;
  }

  squash({ instruction: { destination }, slot, endCycle }: InFlight): void {
    this.walked++;
    this.lastBusyCycle = Math.max(this.lastBusyCycle, endCycle);
    if (destination === 0) return;
    if (this.oldTags[slot] === undefined) this.file.set(destination, this.oldValues + slot);
    else this.file.tags[destination] = this.oldTags[slot];
  }

  repair(_sequence: number, cycle: number): void {
    const { undoWidth } = this.options;
    const start = Math.max(Math.max(cycle, this.repairedCycle), this.lastBusyCycle + 1);
    this.repairedCycle = start + (((this.walked + undoWidth - 1) / undoWidth) | 0);
    this.undone.value += this.walked;
    this.walked = 0;
  }

  override tables(): Table[] {
    const { hart, window } = this;
    const rows: Cell[][] = [];
    for (let sequence = window.head; sequence < window.allocated; sequence++) {
      const record = window.at(sequence);
      const { destination } = record.instruction;
      if (destination === 0 || record.commitCycle !== NEVER || runsAlone(record.route)) continue;
      const tag = this.oldTags[record.slot];
      rows.push([
        this.tagOf(record),
        hart.disassemble(record.instruction),
        hart.registerName(destination),
        tag === undefined ? null : this.tagOf(tag),
        tag === undefined ? valueCell(this.values, this.oldValues + record.slot, destination) : null,
      ]);
    }
    const columns = ['entry', 'instruction', 'destination', 'old tag', 'old value'];
    return [...super.tables(), { name: 'historyBuffer', title: 'History buffer', columns, rows }];
  }
}
