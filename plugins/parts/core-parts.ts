/**
 * The parts of a core that fetches the program as it is, through a front end, wired to one another. The core itself brings
 * only its `CoreLogic`: when instructions issue, execute and finish.
 */
import type { ServicesOf, Statistics } from '../../kernel/index.js';
import {
  type Address,
  byCause,
  canPause,
  CLOCK,
  type Core,
  DATA_PORT,
  FRONT_END,
  type FrontEnd,
  type FrontEndShape,
  HART,
  type Hart,
  type InFlight,
  type Instruction,
  type InstructionWindow,
  MEMORY_ORDER,
  type MemoryOrder,
  NEVER,
  PENDING,
  PROBES,
  type Resource,
  type StageLabels,
  type Table,
  type TrapRegisters,
  UNITS,
  Wait,
  WAITS,
  WINDOW,
} from '../contracts/index.js';
import { composeCore, describeInstruction } from './composed-core.js';
import { CycleAccounting } from './cycle-accounting.js';
import { CycleLoop } from './cycle-loop.js';
import { Execution } from './execution.js';
import { CoreHandover } from './handover.js';
import { Intake } from './intake.js';
import { type AccessListener, type MemoryCapabilities, MemoryLink } from './memory-link.js';
import { Recovery, type Squashable } from './recovery.js';
import { type RefusalExplainer, Refusals } from './refusals.js';
import { Retirement } from './retirement.js';
import { SerialInstructions, type SerialListener } from './serial-instructions.js';
import { SerialTimer } from './serial-timer.js';
import { TrapUnit } from './trap-unit.js';
import { anyBlocksOnAccess, UnitPool } from './unit-pool.js';
import { unitResources, UtilisationMeter } from './utilisation.js';
import { byWaitName, reportLostCycles } from './wait-ledger.js';
import { WaitLog } from './wait-log.js';
import { WindowRetirement } from './window-retirement.js';

export const CORE_NEEDS = {
  hart: HART,
  window: WINDOW,
  clock: CLOCK,
  probes: PROBES,
  frontEnd: FRONT_END.token,
  memory: MEMORY_ORDER.token,
  dataPort: DATA_PORT,
  units: UNITS,
};

export type CoreServices = ServicesOf<typeof CORE_NEEDS>;

/** How far a machine with no reorder buffer may run ahead of its oldest unfinished instruction. */
export const LOOKAHEAD = 384;

export interface CoreShape extends FrontEndShape {
  /** 1 by default. */
  readonly firstCycle?: number;
  /** The most instructions that the core itself holds; `LOOKAHEAD` by default. */
  readonly entries?: number;
  /** Cycles from the last execute cycle of an instruction that runs alone to its retirement; 1 by default. */
  readonly serialTailCycles?: number;
  /** For a core in which every instruction holds a unit: the number that stands for `unlimited`. */
  readonly unlimitedUnits?: number;
  /** For the record of waits: what holds its instructions, and the least cycles from write to commit, which is 1 by default. */
  readonly windowName?: string;
  readonly commitCycles?: number;
}

/** What a core can do beyond running a program whole. It has only those that it declares. */
export interface CoreCapabilities extends MemoryCapabilities {
  /** Whether it can drain and start again, as skipping and sampling need. Any copy of the registers needs `reloadRegisters`. */
  readonly pauses?: boolean;
  /** With the registers that a handler would read, it takes injected traps. It must then ask `traps.faults` before each write. */
  readonly trapRegisters?: TrapRegisters;
}

export interface CoreLogic extends AccessListener, SerialListener, Squashable {
  readonly stages: StageLabels;
  readonly capabilities: CoreCapabilities;
  /** Without one, a wait to enter the core names only the holders that the window shows. */
  readonly explainer?: RefusalExplainer;
  /** One cycle. It is not called while an instruction runs alone. */
  step(cycle: number): void;
  /** What an unfinished instruction in the core is waiting for. */
  waitOf(record: InFlight): Wait;
  /** Its structures at the end of `cycle`, the front end's among them. The memory unit's are added. */
  tables(cycle: number): Table[];
  /** Its stations and buses, for whoever watches their use. Its units are added. */
  resources?(): Resource[];
}

/** @onePerMachine */
export class CoreParts {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly frontEnd: FrontEnd;
  readonly memory: MemoryOrder;
  readonly loop: CycleLoop;
  readonly units: UnitPool;
  readonly intake: Intake;
  readonly execution: Execution;
  readonly recovery: Recovery;
  readonly retirement: WindowRetirement;
  readonly serial: SerialInstructions;
  readonly traps: TrapUnit;
  readonly waits: WaitLog;

  private readonly probes: CoreServices['probes'];
  private readonly committed: Retirement;
  private readonly accounting: CycleAccounting;
  private readonly handover: CoreHandover;
  private readonly refusals: Refusals;
  private readonly accessHoldsUnit: boolean;
  private logic!: CoreLogic;

  constructor(services: CoreServices, shape: CoreShape, statistics: Statistics) {
    const { hart, window, frontEnd, memory } = services;
    const { firstCycle = 1, entries = LOOKAHEAD, serialTailCycles = 1 } = shape;
    const loop = new CycleLoop(services.clock, firstCycle, (cycle) => this.step(cycle));
    const units = new UnitPool(services.units, statistics, shape.unlimitedUnits);
    const retirement = new Retirement(hart, services.probes.probe('retire'), loop);
    const accounting = new CycleAccounting(retirement);
    const timer = new SerialTimer(hart, services.dataPort, loop.scheduler, serialTailCycles, (record) =>
      this.serial.retire(record),
    );
    const waits = new WaitLog(window, memory, units);
    waits.frontEndCycles = shape.depth;
    waits.commitCycles = shape.commitCycles ?? 1;
    const refusals = new Refusals(waits, window, memory, shape.windowName ?? 'instruction window');
    const intake = new Intake(window, frontEnd, loop, accounting, refusals);
    const recovery = new Recovery(window, frontEnd, memory);
    const shared = { hart, window, frontEnd, memory, loop, units, retirement, accounting, timer, intake, recovery };
    const traps = new TrapUnit(shared);
    const windowRetirement = new WindowRetirement({ ...shared, traps });

    this.hart = hart;
    this.window = window;
    this.frontEnd = frontEnd;
    this.memory = memory;
    this.loop = loop;
    this.units = units;
    this.intake = intake;
    this.execution = new Execution(hart, memory);
    this.recovery = recovery;
    this.retirement = windowRetirement;
    this.serial = new SerialInstructions({ ...shared, traps, windowRetirement });
    this.traps = traps;
    this.probes = services.probes;
    this.waits = waits;
    this.refusals = refusals;
    this.committed = retirement;
    this.accounting = accounting;
    this.accessHoldsUnit = anyBlocksOnAccess(services.units);
    this.handover = new CoreHandover(loop, {
      hold: () => this.hold(),
      warm: (branch, taken, nextPc) => this.warm(branch, taken, nextPc),
      restart: (cycle) => this.restart(cycle),
    });
    reportLostCycles(statistics, () => this.cyclesByWait(retirement.lastCycle));
    statistics.group('dispatchStalls', () => byWaitName(intake.stalls.totals(retirement.lastCycle)));
    window.reserve(entries + frontEnd.capacity(shape));
    frontEnd.attach(shape, () => loop.resume());
  }

  /** Joins the core's logic to the parts. Call it once, and return the result from `create`. */
  assemble(logic: CoreLogic): Core {
    const { capabilities } = logic;
    const { trapRegisters, writesEarly = false } = capabilities;
    this.logic = logic;
    this.recovery.attach(logic);
    this.serial.attach(logic);
    this.refusals.attach(logic.explainer);
    new MemoryLink(this.hart, this.loop, logic, capabilities, this.accessHoldsUnit, this.waits).connect(this.memory);
    return composeCore(this.loop, this.committed, {
      stages: logic.stages,
      unitNames: this.units.names,
      handover: capabilities.pauses && canPause(this.frontEnd) ? this.handover : undefined,
      traps: trapRegisters && this.traps.over(trapRegisters, writesEarly),
      cycleCauses: (throughCycle) => byCause(this.cyclesByWait(throughCycle)),
      watchCharges: (listener) => this.accounting.watch(listener),
      watchUtilisation: (measuring) => {
        const resources = [...unitResources(this.units), ...(logic.resources?.() ?? [])];
        return new UtilisationMeter(resources, this.loop, this.probes, measuring);
      },
      watchWaits: () => this.waits.watch(),
      tables: (cycle) => [...logic.tables(cycle), ...this.memory.tables()],
      describeOldest: () => this.describeOldest(),
    });
  }

  private step(cycle: number): void {
    const { window, loop, accounting } = this;
    if (this.handover.requested && window.head === window.tail && this.memory.drain()) return loop.pause();
    if (!this.serial.running) {
      const { allocated } = window;
      accounting.beginCycle(cycle);
      this.logic.step(cycle);
      const idle = window.allocated <= allocated && window.head < window.allocated;
      accounting.endCycle(cycle, idle && window.at(window.head).missDelay === PENDING);
    }
    loop.reached(this.frontEnd.resumeCycle, cycle);
  }

  /** Before the first fetch there is nothing to wait for. */
  private hold(): boolean {
    this.frontEnd.hold?.(true);
    return this.window.tail === 0;
  }

  private warm(branch: Instruction, taken: boolean, nextPc: Address): void {
    // The window is empty, so the record that is next to be used can be borrowed.
    const record = this.window.at(this.window.tail);
    record.instruction = branch;
    record.taken = taken;
    record.nextPc = nextPc;
    this.frontEnd.warm?.(record);
  }

  private restart(cycle: number): void {
    this.logic.reloadRegisters?.();
    this.frontEnd.hold?.(false);
    this.frontEnd.restart(this.window.tail, this.hart.pc, cycle, Wait.None);
    this.accounting.restartAfter(cycle - 1);
    this.committed.lastCycle = cycle - 1;
  }

  private cyclesByWait(throughCycle: number): Float64Array {
    return this.accounting.totals(throughCycle, this.oldestWait());
  }

  private describeOldest(): string {
    const { window } = this;
    if (window.head === window.tail) return 'The machine is empty, and fetch delivers no instruction';
    const oldest = describeInstruction(this.hart, window.at(window.head).instruction);
    return `The oldest instruction is ${oldest}, held up by: ${WAITS[this.oldestWait()].text}`;
  }

  private oldestWait(): Wait {
    const { window } = this;
    if (window.head === window.tail) return Wait.Fetch;
    const oldest = window.at(window.head);
    if (this.serial.running) return Wait.Serialising;
    if (oldest.missDelay === PENDING) return Wait.DataMiss;
    return (oldest.allocateCycle === NEVER ? oldest.allocateWait : this.logic.waitOf(oldest)) || Wait.Fetch;
  }
}
