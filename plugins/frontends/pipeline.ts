/**
 * A front end of equal stages: fetch, then as many more as the core asks for. Each stage holds one group and stalls the
 * stage behind it, or all share one queue, or there is a queue on each side of decode.
 * A predictor may sit at any stage; a later stage that disagrees with the path
 * so far discards what is behind it, and fetch starts again in the next cycle.
 *
 * Instructions never move: they sit in the window, and each stage is a boundary that sweeps over them.
 */
import {
  type Counter,
  countOf,
  definePlugin,
  type Probe,
  type ServicesOf,
  type Statistics,
  TagbusError,
  UNLIMITED,
  type ValuesOf,
} from '../../kernel/index.js';
import {
  type Address,
  BranchKind,
  counts,
  type Decoders,
  formatAddress,
  FRONT_END,
  type FrontEnd,
  type FrontEndShape,
  HART,
  type InFlight,
  INSTRUCTION_PORT,
  type InstructionWindow,
  MAX_IN_FLIGHT,
  PREDICTOR_ROLES,
  type PredictorRole,
  PREDICTORS,
  PROBES,
  Route,
  runsAlone,
  STATISTICS,
  type Table,
  Wait,
  WINDOW,
} from '../contracts/index.js';
import { BranchStatistics, Miss, reportStorage } from '../parts/index.js';
import { BranchLimit } from './branch-limit.js';
import { FetchUnit } from './fetch-unit.js';
import { parameters } from './parameters.js';
import { Prediction } from './prediction.js';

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
  readonly pauses = true;
  readonly trainsAtResolve: boolean;

  private readonly window: InstructionWindow;
  private readonly decoders: Decoders | undefined;
  private readonly branchLimit: BranchLimit | undefined;
  private readonly takenBranches: number;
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
  private lastStage!: number;
  /** No instruction from this one on needs a later stage's opinion. */
  private unsettledEnd = 0;
  private nextComesAlone = false;
  private held = false;
  /** When to try again, if the limit on branches has stopped fetch. */
  private retryCycle = 0;

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    private readonly services: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    const { hart, machineStatistics, predictors } = services;
    this.window = services.window;
    this.decoders = options.decoders;
    const { unresolvedBranches } = options;
    this.branchLimit =
      unresolvedBranches === 'unlimited' ? undefined : new BranchLimit(unresolvedBranches, this.window);
    this.takenBranches = countOf(options.takenBranches);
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
    return Math.max(this.unit.resumeCycle, this.retryCycle);
  }

  get lateness(): Wait {
    const { window } = this;
    return window.allocated < window.tail ? window.at(window.allocated).fetchWait : this.unit.lateness;
  }

  capacity({ depth, width }: FrontEndShape): number {
    const shared = this.options.queueEntries ?? (depth + 1) * (this.options.width ?? width);
    return shared + (this.decoders?.queueEntries ?? 0);
  }

  attach(shape: FrontEndShape, wake: () => void): void {
    const { options, services, decoders } = this;
    if (decoders !== undefined && shape.depth < 2)
      throw new TagbusError('fetch.decoders needs a fetch stage and a decode stage. Set core.frontEnd to 2 or more.');
    this.depth = shape.depth;
    this.width = options.width ?? shape.width;
    this.lockstep = shape.lockstep ?? false;
    this.queueEntries = decoders === undefined ? (options.queueEntries ?? UNLIMITED) : UNLIMITED;
    this.stageCapacity = options.queueEntries ?? this.width;
    this.fetchesLast = decoders !== undefined || (options.queueEntries !== undefined && shape.depth > 0);
    this.rowMask = options.boundary === 'row' ? -(options.rowBytes ?? 4 << Math.ceil(Math.log2(this.width))) : 0;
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
    this.prediction = new Prediction(staged, decodeStage, options, this.window.capacity);
    // The older instructions are in the later stages, so their redirects are looked for first.
    this.lateStages = this.prediction.stages.filter((late) => late > 0).reverse();
    this.lastStage = this.lateStages[0] ?? 0;
  }

  advance(cycle: number): boolean {
    if (this.decoders !== undefined) return this.advanceDecoded(cycle);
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
    if (moved && this.hasUnsettled) this.reconsiderAll(cycle);
    this.delivered = entered[this.depth];
    return moved;
  }

  refill(cycle: number): boolean {
    const decoded = this.decoders !== undefined && this.decode(this.decoders, cycle);
    return (this.fetchesLast && this.fetch(cycle)) || decoded;
  }

  resolved(branch: InFlight): void {
    if (this.trainsAtResolve) this.prediction.train(branch);
  }

  correct(branch: InFlight, cycle: number): void {
    this.steer(branch, branch.taken, branch.nextPc, cycle, branch.mispredicted ? Wait.Misprediction : Wait.Redirect);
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
    this.unsettledEnd = Math.min(this.unsettledEnd, sequence);
    this.nextComesAlone = alone;
    this.retryCycle = 0;
    this.unit.redirect(pc, cycle, reason);
  }

  committed(record: InFlight): void {
    const { pc, branchKind } = record.instruction;
    if (!this.trainsAtResolve) this.prediction.train(record);
    let miss = Miss.None;
    if (record.mispredicted) {
      // An untaken branch has no target to get wrong, even if it was the core that guessed it taken.
      const wrongTarget = record.taken && this.prediction.guessedTaken(record);
      miss = branchKind === BranchKind.Conditional && !wrongTarget ? Miss.Direction : Miss.Target;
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

  /** The stages behind the decoders lie within their queue, and so never stall. */
  private advanceDecoded(cycle: number): boolean {
    const { entered } = this;
    const moved = entered[this.depth] < entered[1];
    for (let stage = this.depth; stage > 1; stage--) entered[stage] = entered[stage - 1];
    if (moved && this.hasUnsettled) this.reconsiderAll(cycle);
    this.delivered = entered[this.depth];
    return moved;
  }

  private decode(decoders: Decoders, cycle: number): boolean {
    const { entered, window } = this;
    const first = entered[1];
    const last = Math.min(entered[0], window.allocated + decoders.queueEntries);
    while (entered[1] < last && decoders.accepts(window.at(entered[1]), entered[1] - first))
      window.at(entered[1]++).decodeCycle = cycle;
    if (entered[1] === first) return false;
    if (this.hasUnsettled) this.reconsiderAll(cycle);
    return true;
  }

  private roomIn(occupants: number): number {
    return this.lockstep && occupants > 0 ? 0 : this.stageCapacity - occupants;
  }

  private fetch(cycle: number): boolean {
    const { unit, window, prediction, branchLimit } = this;
    if (unit.halted || cycle < unit.resumeCycle || this.held) return false;
    const first = window.tail;
    const inFetchStage = first - (this.depth === 0 ? window.allocated : this.entered[1]);
    const room = Math.min(this.width, this.roomIn(inFetchStage), this.queueEntries - (first - window.allocated));
    const { lateness } = unit;
    let row = unit.pc & this.rowMask;
    let runStart = 0;
    let taken = 0;
    for (let count = 0; count < room && (unit.pc & this.rowMask) === row; count++) {
      const instruction = unit.read(cycle, count === runStart, window.fetched);
      if (instruction === undefined) break;
      if (branchLimit?.refuses(instruction, cycle)) {
        this.retryCycle = branchLimit.nextRelease();
        break;
      }
      const record = window.push(instruction);
      branchLimit?.add(record, cycle);
      record.fetchCycle = cycle;
      record.fetchWait = unit.lateness;
      unit.lateness = Wait.None;
      unit.pc = instruction.fallThrough;
      if (instruction.branchKind & prediction.kinds) unit.pc = this.predict(record);
      if (this.nextComesAlone) record.route = Route.Serial;
      if (runsAlone(record.route)) {
        if (record.route === Route.End) this.fetched.value--;
        unit.halted = true;
        break;
      }
      if (unit.pc === instruction.fallThrough) continue;
      if (++taken >= this.takenBranches) break;
      row = unit.pc & this.rowMask;
      runStart = count + 1;
    }
    this.entered[0] = window.tail;
    this.fetched.value += window.tail - first;
    // The start of a miss is a change too, since a core may charge its idle cycles to the reason.
    return window.tail > first || unit.lateness !== lateness;
  }

  /** Shows a newly fetched instruction to the first stage's predictors, and returns where fetch goes next. */
  private predict(record: InFlight): Address {
    const { prediction, examined } = this;
    this.lostCycles[record.slot] = 0;
    prediction.begin(record);
    record.predictedPc = prediction.ask(record, 0);
    prediction.accept(record, 0);
    if (!prediction.isSettled(record)) {
      if (!this.hasUnsettled) for (let stage = 1; stage <= this.depth; stage++) examined[stage] = record.sequence;
      this.unsettledEnd = record.sequence + 1;
    }
    return record.predictedPc;
  }

  private get hasUnsettled(): boolean {
    return this.examined[this.lastStage] < this.unsettledEnd;
  }

  private reconsiderAll(cycle: number): void {
    for (let index = 0; index < this.lateStages.length; index++) this.reconsider(this.lateStages[index], cycle);
  }

  /** Shows the newcomers of a later stage to its predictors, and redirects fetch if they choose another path. */
  private reconsider(stage: number, cycle: number): void {
    const { prediction, examined } = this;
    while (examined[stage] < this.entered[stage]) {
      const record = this.window.at(examined[stage]++);
      const { branchKind, fallThrough } = record.instruction;
      if (!(branchKind & prediction.kinds) || runsAlone(record.route) || prediction.isSettled(record)) continue;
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
