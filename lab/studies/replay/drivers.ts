/** What stands in for the core during a replay: one driver for a predictor, and one for the caches. */
import { type Channel, type Composer, type Scheduler, TagbusError } from '../../../kernel/index.js';
import {
  Access,
  type Address,
  Branch,
  BranchKind,
  DATA_PORT,
  Direction,
  Guess,
  INSTRUCTION_PORT,
  type MemoryLevel,
  ORACLE,
  Phase,
  type Predictor,
  PREDICTOR,
  SCHEDULER,
} from '../../../plugins/contracts/index.js';
import { BranchStatistics, Miss, reportStorage } from '../../../plugins/parts/index.js';
import type { MachineConfig } from '../../machine/sections.js';
import { AddressMap } from './address-map.js';
import { Action, type Operands } from './formats.js';

export interface Driver {
  perform(action: Action, operands: Operands): void;
}

const INSTRUCTION_BYTES = 4;

/** Predicts and fully trains each branch before the next. */
export class BranchDriver implements Driver {
  private readonly predictor: Predictor;
  private readonly statistics: BranchStatistics;
  private readonly addresses = new AddressMap();
  private readonly branch = new Branch(0);
  private readonly guess = new Guess();
  /** The trace itself is the oracle. */
  private readonly future = { taken: false, nextPc: 0, address: 0 };

  constructor(composer: Composer, { predictor, fetch }: MachineConfig) {
    if (predictor === undefined) {
      throw new TagbusError(
        'a branch trace drives the predictor, and this machine has none. Use -m ooo, or a machine file with a predictor.',
      );
    }
    const statistics = composer.statistics.scope('predictor');
    this.statistics = new BranchStatistics(statistics, fetch?.missesByAddress === true);
    this.predictor = composer.provide(ORACLE, { foresee: () => this.future }).build(PREDICTOR, predictor, 'predictor');
    reportStorage(statistics, this.predictor);
  }

  perform(action: Action, { address, hasTarget, target }: Operands): void {
    const { predictor, branch, guess, future } = this;
    const taken = action === Action.Taken;
    branch.pc = this.addresses.narrow(address);
    branch.fallThrough = (branch.pc + INSTRUCTION_BYTES) | 0;
    branch.directTarget = hasTarget ? (branch.pc + target.low - address.low) | 0 : branch.fallThrough;
    branch.taken = false;
    future.taken = taken;
    future.nextPc = taken ? branch.directTarget : branch.fallThrough;
    guess.clear();
    // A return stack, for one, is never shown a conditional branch.
    if ((predictor.kinds ?? BranchKind.Conditional) & BranchKind.Conditional) {
      predictor.predict(branch, guess);
      branch.taken = branch.leansTaken = taken;
      branch.target = future.nextPc;
      predictor.follow?.(branch);
      predictor.train(branch);
    }
    const right = (guess.direction === Direction.Taken) === taken;
    this.statistics.count(branch.pc, BranchKind.Conditional, taken, right ? Miss.None : Miss.Direction);
  }
}

/** Lets each access, with the write-backs and prefetches that it causes, end before the next begins. */
export class CacheDriver implements Driver {
  private readonly scheduler: Scheduler;
  private readonly delays: Channel;
  private readonly addresses: AddressMap;
  /** Each side is built when the trace first uses it. */
  private dataPort: MemoryLevel | undefined;
  private instructionPort: MemoryLevel | undefined;
  private hasFetched = false;
  /** A data access belongs to the instruction that was fetched last. */
  private pc: Address = 0;

  constructor(
    private readonly composer: Composer,
    { caches = {} }: MachineConfig,
    private readonly warn: (message: string) => void,
  ) {
    if (Object.keys(caches).length === 0) {
      throw new TagbusError(
        'an address trace drives the caches, and this machine has none. Use -m ooo, or a machine file with caches.',
      );
    }
    this.scheduler = composer.get(SCHEDULER);
    this.delays = this.scheduler.channel(Phase.Core, () => {});
    const wayBytes = Object.values(caches).map(({ sizeBytes, ways = 1 }) => Number(sizeBytes) / Number(ways) || 0);
    this.addresses = new AddressMap(Math.max(...wayBytes));
  }

  perform(action: Action, { address, bytes }: Operands): void {
    const { regionBytes } = this.addresses;
    const start = this.addresses.narrow(address);
    if (action === Action.Fetch) this.pc = start;
    const room = regionBytes - (start & (regionBytes - 1));
    this.performWithinRegion(action, start, Math.min(bytes, room));
    if (bytes <= room) return;
    // The next region of the trace need not be the next of the machine.
    const low = (address.low + room) | 0;
    const high = low === 0 ? (address.high + 1) | 0 : address.high;
    this.performWithinRegion(action, this.addresses.narrow({ high, low }), bytes - room);
  }

  private performWithinRegion(action: Action, address: Address, bytes: number): void {
    if (action === Action.Fetch) {
      if (!this.hasFetched) this.buildInstructionSide();
      if (this.instructionPort !== undefined) this.access(this.instructionPort, address, bytes, Access.Fetch);
      return;
    }
    this.dataPort ??= this.composer.get(DATA_PORT);
    if (action !== Action.Write) this.access(this.dataPort, address, bytes, Access.Read);
    if (action !== Action.Read) this.access(this.dataPort, address, bytes, Access.Write);
  }

  private buildInstructionSide(): void {
    this.hasFetched = true;
    this.instructionPort = this.composer.get(INSTRUCTION_PORT);
    if (this.instructionPort === undefined)
      this.warn('the machine has no cache that serves fetches, so the instruction fetches of the trace are left out.');
  }

  private access(port: MemoryLevel, address: Address, bytes: number, kind: Access): void {
    const cycles = port.access(address, bytes, kind, this.pc, undefined, 0);
    if (cycles > 0) this.delays.after(cycles);
    this.scheduler.run();
  }
}
