/**
 * Checkpoint repair (Hwu and Patt, Checkpoint Repair for Out-of-order Execution Machines, 1987, as Hsing describes it).
 * Results go straight to the current registers. A checkpoint copies those, tags included, to a backup, and a result
 * goes to every space that holds its tag, so each backup converges on the in-order state of its point.
 *
 * A squash copies a backup back. There is one behind every predicted branch; to reach any other point, the instructions
 * since the backup are executed again, one at a time. Memory is not rolled back for that: stores before the point stay
 * written, and each load is given the value that it had.
 */
import { type Counter, definePlugin, integer, type Statistics, type ValuesOf } from '../../kernel/index.js';
import {
  BranchKind,
  type Cell,
  counts,
  formatAddress,
  type InFlight,
  type Instruction,
  REGISTER_COUNT,
  REGISTER_STATE,
  Route,
  type Slot,
  type Table,
  type TagNames,
  valueCell,
  Wait,
} from '../contracts/index.js';
import { needs, PreciseScheme, type SchemeServices } from './precise-scheme.js';
import { TaggedFile } from './tagged-file.js';

const parameters = {
  backups: integer({ default: 4, min: 1, max: 64, unit: 'register files', description: 'Backup spaces.' }),
  interval: integer({
    default: 16,
    min: 1,
    max: 128,
    unit: 'instructions',
    description: 'The longest distance between checkpoints.',
  }),
  copyCycles: integer({ default: 1, min: 0, max: 64, unit: 'cycles', description: 'The time to restore a backup.' }),
};

export const checkpoints = definePlugin({
  kind: REGISTER_STATE,
  name: 'checkpoints',
  summary: 'Results go straight to the registers, and a squash restores a copy and replays from there',
  parameters,
  needs,
  create: (options, services, { statistics }) => new Checkpoints(options, services, statistics),
});

/** An instruction since the oldest checkpoint. It may have retired, and its record have been used again. */
class Logged {
  sequence = 0;
  /** Its record, until it has written its result. One that has no result stays so. */
  pending: InFlight | undefined = undefined;
  isPredicted = false;
  latency = 1;

  constructor(
    public instruction: Instruction,
    readonly loaded: Slot,
  ) {}
}

class Backup {
  /** How many instructions had been logged when it was taken. */
  position = 0;

  constructor(readonly space: TaggedFile) {}
}

class Checkpoints extends PreciseScheme {
  repairedCycle = 0;
  /** Two rings. Those in use are from `oldest` up to `taken`, and from the oldest's position up to `logged`. */
  private readonly backups: Backup[];
  private readonly log: Logged[];
  private oldest = 0;
  private taken = 0;
  private logged = 0;
  /** By window slot: an instruction's position in the log. */
  private positions: number[] = [];
  /** The oldest instruction that has not committed. */
  private committed = 0;
  private readonly scratch: Slot;
  private readonly counts: Record<'checkpoints' | 'restored' | 'replayed', Counter>;

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    services: SchemeServices,
    statistics: Statistics,
  ) {
    super(services);
    const { hart, values } = this;
    const placeholder = hart.decode(hart.pc);
    this.backups = Array.from({ length: options.backups }, () => new Backup(new TaggedFile(values)));
    this.log = Array.from(
      { length: options.backups * options.interval },
      () => new Logged(placeholder, values.allocate(1)),
    );
    this.scratch = values.allocate(1);
    this.counts = {
      checkpoints: statistics.counter('checkpoints'),
      restored: statistics.counter('restored'),
      replayed: statistics.counter('replayed'),
    };
  }

  override attach(names: TagNames): void {
    super.attach(names);
    this.positions = counts(this.window.capacity, 0);
  }

  /** The oldest backup can make room only when nothing before the next one can fault any more. */
  override obstacle(): Wait {
    if (!this.isFull() || !this.checkpointIsDue()) return Wait.None;
    const next = this.options.backups > 1 ? this.backupAt(this.oldest + 1).position : this.logged;
    return this.loggedAt(next - 1).sequence < this.committed ? Wait.None : Wait.ReorderBuffer;
  }

  read(register: number, to: Slot): InFlight | undefined {
    return this.file.read(register, to);
  }

  allocate(record: InFlight): void {
    if (this.checkpointIsDue()) this.takeCheckpoint();
    const { instruction } = record;
    const entry = this.loggedAt((this.positions[record.slot] = this.logged++));
    const isCertain = instruction.branchKind === BranchKind.Direct && record.predictedPc === instruction.target;
    entry.sequence = record.sequence;
    entry.instruction = instruction;
    entry.pending = record;
    entry.isPredicted = record.route === Route.Control && !isCertain;
    entry.latency = 1;
    this.file.claim(record);
  }

  write(record: InFlight): void {
    this.file.capture(record);
    for (let backup = this.oldest; backup < this.taken; backup++) this.backupAt(backup).space.capture(record);
    const entry = this.loggedAt(this.positions[record.slot]);
    entry.pending = undefined;
    entry.latency = record.endCycle - Math.max(record.startCycle, record.memoryCycle) + 1 - record.missDelay;
    if (record.route === Route.Load) this.values.copy(record.result, entry.loaded);
  }

  override commit({ sequence }: InFlight, cycle: number): number {
    this.committed = sequence + 1;
    return cycle;
  }

  squash(): void {
    // Nothing is kept about single instructions that could take one back.
  }

  repair(sequence: number, cycle: number): void {
    if (this.taken === this.oldest) return;
    const before = this.logged;
    const first = this.backupAt(this.oldest).position;
    while (this.logged > first && this.loggedAt(this.logged - 1).sequence >= sequence) this.logged--;
    if (this.logged === before) return;
    while (this.backupAt(this.taken - 1).position > this.logged) this.taken--;

    const { space, position } = this.backupAt(this.taken - 1);
    this.file.copyFrom(space);
    this.counts.restored.value++;
    this.counts.replayed.value += this.logged - position;
    this.repairedCycle = Math.max(cycle, this.repairedCycle) + this.options.copyCycles;
    for (let next = position; next < this.logged; next++) this.repairedCycle += this.replay(this.loggedAt(next));
  }

  override reload(): void {
    super.reload();
    this.oldest = this.taken;
  }

  /** Each backup is shown by its tags, and by its values where the current space has something else. */
  override tables(): Table[] {
    const { hart, values, file } = this;
    const rows: Cell[][] = [];
    for (let number = this.oldest; number < this.taken; number++) {
      const { space, position } = this.backupAt(number);
      const differences = [];
      for (let register = 1; register < REGISTER_COUNT; register++) {
        const [tag, slot] = [space.tags[register], space.first + register];
        const name = hart.registerName(register);
        if (tag !== undefined) differences.push(`${name}=#${this.tagOf(tag)}`);
        else if (file.tags[register] !== undefined || values.signed[slot] !== values.signed[file.first + register])
          differences.push(`${name}=${valueCell(values, slot, register)}`);
      }
      const pc = position < this.logged ? formatAddress(this.loggedAt(position).instruction.pc) : null;
      rows.push([(number % this.backups.length) + 1, pc, differences.join(' ')]);
    }
    const columns = ['backup', 'before', 'differences'];
    return [...super.tables(), { name: 'checkpoints', title: 'Checkpoints', columns, rows }];
  }

  /** Returns the cycles that it takes. An instruction that is still under way only has to claim its register again. */
  private replay({ instruction, pending, loaded, latency }: Logged): number {
    const { file, scratch } = this;
    const { source1, source2, source3, destination } = instruction;
    if (pending !== undefined) {
      file.claim(pending);
    } else if (instruction.route === Route.Load) {
      file.set(destination, loaded);
    } else {
      this.hart.compute(instruction, file.first + source1, file.first + source2, file.first + source3, scratch);
      file.set(destination, scratch);
    }
    return latency;
  }

  private checkpointIsDue(): boolean {
    if (this.taken === this.oldest) return true;
    const distance = this.logged - this.backupAt(this.taken - 1).position;
    return distance >= this.options.interval || (distance > 0 && this.loggedAt(this.logged - 1).isPredicted);
  }

  private takeCheckpoint(): void {
    if (this.isFull()) this.oldest++;
    const backup = this.backupAt(this.taken++);
    backup.space.copyFrom(this.file);
    backup.position = this.logged;
    this.counts.checkpoints.value++;
  }

  private isFull(): boolean {
    return this.taken - this.oldest === this.backups.length;
  }

  private backupAt(number: number): Backup {
    return this.backups[number % this.backups.length];
  }

  private loggedAt(position: number): Logged {
    return this.log[position % this.log.length];
  }
}
