/**
 * A front end of equal stages: fetch, then as many more as the core asks for. Each stage holds one group and stalls the
 * stage behind it, or all share one queue. A predictor may sit at any stage; a later stage that disagrees with the path
 * so far discards what is behind it, and fetch starts again in the next cycle.
 *
 * Instructions never move: they sit in the window, and each stage is a boundary that sweeps over them.
 */
import {
  choice,
  definePlugin,
  flag,
  integer,
  optionalInteger,
  type ServicesOf,
  UNLIMITED,
  type ValuesOf,
} from '../../kernel/index.js';
import type { Counter, Probe, Statistics } from '../../kernel/index.js';
import { PROBES, STATISTICS } from '../contracts/core.js';
import { FRONT_END, type FrontEnd, type FrontEndShape } from '../contracts/front-end.js';
import type { InFlight } from '../contracts/in-flight.js';
import { type Address, BranchKind, formatAddress, Route } from '../contracts/instruction.js';
import { HART } from '../contracts/isa.js';
import { INSTRUCTION_PORT } from '../contracts/memory-level.js';
import { MAX_IN_FLIGHT, PREDICTOR_ROLES, type PredictorRole, PREDICTORS } from '../contracts/predictor.js';
import type { Table } from '../contracts/tables.js';
import { counts } from '../contracts/time.js';
import { Wait } from '../contracts/waits.js';
import { type InstructionWindow, WINDOW } from '../contracts/window.js';
import { BranchStatistics, Miss, reportStorage } from './branch-statistics.js';
import { FetchUnit } from './fetch-unit.js';
import { Prediction } from './prediction.js';

const stage = (initial: number, what: string): ReturnType<typeof integer> =>
  integer({
    default: initial,
    min: 0,
    max: 32,
    description: `The stage, from 0 for fetch, at which ${what}. Beyond the last means the last.`,
  });

const parameters = {
  width: optionalInteger({
    min: 1,
    max: 256,
    unit: 'instructions a cycle',
    description: "Fetch and decode width; by default the core's.",
  }),
  queueEntries: optionalInteger({
    min: 1,
    max: 1024,
    unit: 'instructions',
    description: 'The size of one queue that all stages share. Without it, each stage holds one group.',
  }),
  boundary: choice(
    ['line', 'row', 'none'],
    'line',
    'Where a fetch group must end, besides after a taken branch: at the end of a cache line, of an aligned row as wide as fetch, or nowhere.',
  ),
  btbStage: stage(0, 'the target buffer and the indirect predictor are read'),
  returnStackStage: stage(0, 'the return stack is read'),
  predictorStage: stage(0, 'the direction predictor is read'),
  decodeStage: stage(1, 'a branch is known without the target buffer, and so is its direct target'),
  jumpsAtDecode: flag(true, 'Whether decode redirects fetch for a jal, instead of leaving it to execute.'),
  trainAt: choice(
    ['commit', 'resolve'],
    'commit',
    'When predictors learn an outcome. At resolve, wrong paths train them too.',
  ),
  missesByAddress: flag(false, 'Whether statistics give the mispredictions of each branch.'),
};

const needs = {
  hart: HART,
  window: WINDOW,
  cache: INSTRUCTION_PORT,
  predictors: PREDICTORS,
  probes: PROBES,
  machineStatistics: STATISTICS,
};

export const pipeline = definePlugin({
  kind: FRONT_END,
  name: 'pipeline',
  summary: 'Fetch and decode stages with latches or a queue, and predictors at any stage',
  parameters,
  needs,
  create: (values, services, { statistics }) => new PipelineFrontEnd(values, services, statistics),
});

/** @onePerMachine */
class PipelineFrontEnd implements FrontEnd {
  delivered = 0;
  readonly trainsAtResolve: boolean;

  private readonly window: InstructionWindow;
  private readonly squashProbe: Probe<InFlight>;
  private readonly branches: BranchStatistics;
  private readonly fetched: Counter;
  private readonly squashed: Counter;
  private readonly redirects: Counter;
  private readonly flushedCycles: Counter;
  /** By slot: the cycles that fetch spent on wrong paths behind a branch. */
  private readonly lostCycles = new Int32Array(MAX_IN_FLIGHT);

  // These are set once, by `attach`.
  private unit!: FetchUnit;
  private prediction!: Prediction;
  private depth!: number;
  private width!: number;
  private lockstep!: boolean;
  /** Whether fetch waits for the core to free places in the queue. */
  private fetchesLast!: boolean;
  private stageCapacity!: number;
  private queueEntries!: number;
  /** Addresses that agree in these bits lie in one row. */
  private rowMask!: number;
  /** `entered[k]` is the first instruction not to have entered stage k; `examined[k]`, not to have met its predictors. */
  private entered!: number[];
  private examined!: number[];
  private lateStages!: number[];
  private nextComesAlone = false;
  private held = false;

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    private readonly services: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    const { hart, machineStatistics, predictors } = services;
    this.window = services.window;
    this.trainsAtResolve = options.trainAt === 'resolve';
    this.squashProbe = services.probes.probe('squash');
    this.fetched = statistics.counter('instructions');
    this.squashed = statistics.counter('squashed');
    const predictorStatistics = machineStatistics.scope('predictor');
    this.branches = new BranchStatistics(predictorStatistics, options.missesByAddress);
    predictorStatistics.ratio('mispredictionsPerThousand', () => [1000 * this.branches.mispredictions, hart.retired]);
    this.redirects = predictorStatistics.counter('decodeRedirects');
    this.flushedCycles = predictorStatistics.counter('flushedCycles');
    for (const [role, predictor] of Object.entries(predictors)) reportStorage(machineStatistics.scope(role), predictor);
  }

  get resumeCycle(): number {
    return this.unit.resumeCycle;
  }

  get lateness(): Wait {
    const { window } = this;
    return window.allocated < window.tail ? window.at(window.allocated).fetchWait : this.unit.lateness;
  }

  capacity({ depth, width }: FrontEndShape): number {
    return this.options.queueEntries ?? (depth + 1) * (this.options.width ?? width);
  }

  attach(shape: FrontEndShape, wake: () => void): void {
    const { options, services } = this;
    this.depth = shape.depth;
    this.width = options.width ?? shape.width;
    this.lockstep = shape.lockstep ?? false;
    this.queueEntries = options.queueEntries ?? UNLIMITED;
    this.stageCapacity = options.queueEntries ?? this.width;
    this.fetchesLast = options.queueEntries !== undefined && shape.depth > 0;
    this.rowMask = options.boundary === 'row' ? -4 << Math.ceil(Math.log2(this.width)) : 0;
    this.entered = counts(shape.depth + 1, 0);
    this.examined = [...this.entered];
    this.unit = new FetchUnit(services.hart, services.cache, options.boundary === 'line', wake);

    const stageOf: Record<PredictorRole, number> = {
      btb: options.btbStage,
      indirect: options.btbStage,
      returnStack: options.returnStackStage,
      predictor: options.predictorStage,
    };
    const staged = PREDICTOR_ROLES.flatMap((role) => {
      const predictor = services.predictors[role];
      return predictor === undefined ? [] : [{ stage: Math.min(stageOf[role], shape.depth), predictor }];
    });
    const decodeStage = Math.min(options.decodeStage, shape.depth);
    this.prediction = new Prediction(staged, decodeStage, options.jumpsAtDecode, this.window.capacity);
    // The older instructions are in the later stages, so their redirects are looked for first.
    this.lateStages = this.prediction.stages.filter((late) => late > 0).reverse();
  }

  advance(cycle: number): boolean {
    const { entered, width } = this;
    let moved = false;
    let left = this.window.allocated;
    for (let stage = this.depth; stage > 0; stage--) {
      const first = entered[stage];
      const room = this.roomIn(first - left);
      const last = Math.min(entered[stage - 1], first + Math.min(room, width));
      if (last > first) {
        moved = true;
        entered[stage] = last;
        if (stage === 1)
          for (let sequence = first; sequence < last; sequence++) this.window.at(sequence).decodeCycle = cycle;
      }
      left = entered[stage];
    }
    if (!this.fetchesLast && this.fetch(cycle)) moved = true;
    if (moved)
      for (let index = 0; index < this.lateStages.length; index++) this.reconsider(this.lateStages[index], cycle);
    this.delivered = entered[this.depth];
    return moved;
  }

  refill(cycle: number): boolean {
    return this.fetchesLast && this.fetch(cycle);
  }

  resolved(branch: InFlight): void {
    if (this.trainsAtResolve) this.prediction.train(branch);
  }

  correct(branch: InFlight, cycle: number): void {
    this.steer(branch, branch.taken, branch.nextPc, cycle, Wait.Misprediction);
  }

  override(jump: InFlight, target: Address, cycle: number): void {
    jump.predictedPc = target;
    this.steer(jump, true, target, cycle, Wait.Redirect);
  }

  restart(sequence: number, pc: Address, cycle: number, reason: Wait, alone = false): void {
    const { window, prediction, entered, examined } = this;
    while (window.tail > sequence) {
      const record = window.at(window.tail - 1);
      if (record.instruction.branchKind & prediction.kinds) prediction.undo(record);
      if (record.route !== Route.End) {
        this.squashed.value++;
        if (this.squashProbe.active) this.squashProbe.emit(record);
      }
      window.pop();
    }
    for (let stage = 0; stage <= this.depth; stage++) {
      entered[stage] = Math.min(entered[stage], sequence);
      examined[stage] = Math.min(examined[stage], sequence);
    }
    this.delivered = entered[this.depth];
    this.nextComesAlone = alone;
    this.unit.redirect(pc, cycle, reason);
  }

  committed(record: InFlight): void {
    const { pc, branchKind } = record.instruction;
    if (!this.trainsAtResolve) this.prediction.train(record);
    let miss = Miss.None;
    if (record.mispredicted) {
      const wrongWay = branchKind === BranchKind.Conditional && this.prediction.guessedTaken(record) !== record.taken;
      miss = wrongWay ? Miss.Direction : Miss.Target;
    } else if (this.lostCycles[record.slot] > 0) {
      this.redirects.value++;
    }
    this.flushedCycles.value += this.lostCycles[record.slot];
    this.branches.count(pc, branchKind, record.taken, miss);
  }

  hold(held: boolean): void {
    this.held = held;
  }

  warm(branch: InFlight): void {
    this.prediction.warm(branch);
  }

  tables(): Table[] {
    const rows = [];
    for (let sequence = this.window.allocated; sequence < this.window.tail; sequence++) {
      const { instruction, route } = this.window.at(sequence);
      const stage = this.entered.findLastIndex((boundary) => sequence < boundary);
      if (route !== Route.End)
        rows.push([stage, formatAddress(instruction.pc), this.services.hart.disassemble(instruction)]);
    }
    return this.depth === 0
      ? []
      : [{ name: 'frontEnd', title: 'Front end', columns: ['stage', 'pc', 'instruction'], rows }];
  }

  private roomIn(occupants: number): number {
    return this.lockstep && occupants > 0 ? 0 : this.stageCapacity - occupants;
  }

  private fetch(cycle: number): boolean {
    const { unit, window, prediction } = this;
    if (unit.halted || cycle < unit.resumeCycle || this.held) return false;
    const first = window.tail;
    const inFetchStage = first - (this.depth === 0 ? window.allocated : this.entered[1]);
    const room = Math.min(this.width, this.roomIn(inFetchStage), this.queueEntries - (first - window.allocated));
    const row = unit.pc & this.rowMask;
    for (let count = 0; count < room && (unit.pc & this.rowMask) === row; count++) {
      const instruction = unit.read(cycle, count === 0);
      if (instruction === undefined) break;
      const record = window.push(instruction);
      record.fetchCycle = cycle;
      record.fetchWait = unit.lateness;
      unit.lateness = Wait.None;
      unit.pc = instruction.fallThrough;
      if (instruction.branchKind & prediction.kinds) {
        this.lostCycles[record.slot] = 0;
        prediction.begin(record);
        unit.pc = record.predictedPc = prediction.ask(record, 0);
        prediction.accept(record, 0);
      }
      if (this.nextComesAlone) record.route = Route.Serial;
      if (record.route >= Route.Serial) {
        if (record.route === Route.End) this.fetched.value--;
        unit.halted = true;
        break;
      }
      if (unit.pc !== instruction.fallThrough) break;
    }
    this.entered[0] = window.tail;
    this.fetched.value += window.tail - first;
    return window.tail > first;
  }

  /** Shows the newcomers of a later stage to its predictors, and redirects fetch if they choose another path. */
  private reconsider(stage: number, cycle: number): void {
    const { prediction, examined } = this;
    while (examined[stage] < this.entered[stage]) {
      const record = this.window.at(examined[stage]++);
      const { branchKind, fallThrough } = record.instruction;
      if (!(branchKind & prediction.kinds) || record.route >= Route.Serial || prediction.isSettled(record)) continue;
      const pc = prediction.ask(record, stage);
      if (pc !== record.predictedPc) {
        record.predictedPc = pc;
        this.steer(record, pc !== fallThrough, pc, cycle + 1, Wait.Redirect);
      }
      prediction.accept(record, stage);
    }
  }

  private steer(record: InFlight, taken: boolean, pc: Address, cycle: number, reason: Wait): void {
    this.restart(record.sequence + 1, pc, cycle, reason);
    this.prediction.refollow(record, taken, pc);
    this.lostCycles[record.slot] = cycle - record.fetchCycle - 1;
  }
}
