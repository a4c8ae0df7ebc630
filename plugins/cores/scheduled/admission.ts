/** The last check on an op whose operands and unit are there: its guard, speculative faults, and the memory unit. */
import { type Hart, type InFlight, type MemoryOrder, type Op, OpKind, Wait } from '../../contracts/index.js';
import type { CarrierOrder } from './carrier-order.js';
import type { OpCounts } from './op-counts.js';
import { type OpDatapath, Truth } from './op-datapath.js';

/** What becomes of an op whose turn has come. */
export enum Verdict {
  Run,
  /** Its guard is false. */
  Annul,
  /** It is speculative and has failed: its destination is to be marked invalid. */
  Invalidate,
  /** It has failed, and issue has stopped. */
  Trap,
  /** It must ask again; `refusal` says why. */
  Refused,
}

function eventOf(verdict: Verdict): 'op.annul' | 'op.invalidate' | 'op.trap' {
  return verdict === Verdict.Annul ? 'op.annul' : verdict === Verdict.Trap ? 'op.trap' : 'op.invalidate';
}

/** @onePerMachine */
export class Admission {
  refusal = Wait.None;
  /** The record of the access that is next to issue, once the memory unit knows of it. */
  presented: InFlight | undefined = undefined;

  constructor(
    private readonly hart: Hart,
    private readonly memory: MemoryOrder,
    private readonly datapath: OpDatapath,
    private readonly carriers: CarrierOrder,
    private readonly counts: OpCounts,
    private readonly trap: (op: Op, cycle: number) => void,
  ) {}

  /** Decides an op's fate, and counts it unless it is refused. An access that may run must be started at once. */
  judge(op: Op, cycle: number): Verdict {
    const { datapath } = this;
    let verdict = Verdict.Run;
    if (this.presented !== undefined) {
      verdict = this.mayAccess(this.presented);
    } else {
      const guard = op.guards.length === 0 ? Truth.True : datapath.guardOf(op);
      if (guard === Truth.False) verdict = Verdict.Annul;
      else if (guard === Truth.Invalid || datapath.readsInvalid(op)) verdict = this.fail(op, cycle);
      else if (this.carriers.full) verdict = this.refuse(Wait.ReorderBuffer);
      else if (op.kind === OpKind.Load || op.kind === OpKind.Store) verdict = this.present(op, cycle);
    }
    if (verdict === Verdict.Refused) return verdict;
    const { counts } = this;
    if (verdict === Verdict.Annul) counts.annulled++;
    else if (verdict === Verdict.Trap) counts.trapped++;
    else if (op.carries) counts.carriers++;
    else counts.helpers++;
    if (verdict !== Verdict.Annul) op.executions++;
    if (verdict !== Verdict.Run) counts.report(eventOf(verdict), op);
    return verdict;
  }

  takeAccess(): InFlight {
    const record = this.presented as InFlight;
    this.presented = undefined;
    return record;
  }

  private present(op: Op, cycle: number): Verdict {
    const { hart, memory, datapath } = this;
    const { instruction } = op;
    const address = hart.address(instruction, datapath.base + op.source1);
    const isLoad = op.kind === OpKind.Load;
    const { accessBytes } = instruction;
    if (!(isLoad ? hart.memory.canLoad(address, accessBytes) : hart.memory.canStore(address, accessBytes)))
      return this.fail(op, cycle);
    const record = this.carriers.openAccess(instruction, op.carries, cycle);
    if (!memory.canAllocate(record)) {
      this.carriers.withdrawAccess();
      return this.refuse(Wait.MemoryQueue);
    }
    this.presented = record;
    record.address = address;
    memory.allocate(record);
    memory.address(record);
    if (!isLoad) {
      hart.values.copy(datapath.base + op.source2, record.operands + 1);
      memory.storeData(record);
    }
    return this.mayAccess(record);
  }

  private mayAccess(record: InFlight): Verdict {
    return this.memory.mayAccess(record) ? Verdict.Run : this.refuse(Wait.MemoryOrder);
  }

  private refuse(wait: Wait): Verdict {
    this.refusal = wait;
    return Verdict.Refused;
  }

  private fail(op: Op, cycle: number): Verdict {
    if (op.speculative) return Verdict.Invalidate;
    this.trap(op, cycle);
    return Verdict.Trap;
  }
}
