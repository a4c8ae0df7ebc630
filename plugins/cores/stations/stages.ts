/** Builds the four stages, each with the policies that the options choose. An option that is off adds nothing to a cycle. */
import { countOf, UNLIMITED } from '../../../kernel/index.js';
import { type InFlight, isIntegerArithmetic, Route } from '../../contracts/index.js';
import type { CoreParts } from '../../parts/index.js';
import { CommitStage, RetireWhenIdle } from './commit-stage.js';
import { AllocatedPool, DetectorCheck, DispatchView, PluginRule } from './dispatch-plugins.js';
import { ExecuteStage, type Starter } from './execute-stage.js';
import { IssuePolicies } from './issue-policies.js';
import { BranchLimit, EmptiestPool, EnterPorts, JumpAtIssue, ReadPorts } from './issue-rules.js';
import { IssueStage } from './issue-stage.js';
import type { StationOptions } from './parameters.js';
import { CheckInStation, NonSpeculative, OrderByStation, ResolveAtStart, UnitStarter } from './starters.js';
import type { Structures } from './structures.js';
import { SystemAtCommit } from './system-at-commit.js';
import { WriteStage } from './write-stage.js';

export interface Stages {
  readonly issue: IssueStage;
  readonly execute: ExecuteStage;
  readonly write: WriteStage;
  readonly commit: CommitStage;
}

export function buildStages(options: StationOptions, parts: CoreParts, structures: Structures): Stages {
  const { window, frontEnd, memory, loop, retirement, serial, traps } = parts;
  const { entries, stations, reorderBuffer, registers, operands, ready, finished, accesses, writer, speculation } =
    structures;
  const { explainer } = structures;
  const { resultBuses: buses, storePath } = options;
  const endsWithExecution = !reorderBuffer.exists && options.addressStage === 'separate';
  const plain = endsWithExecution ? new RetireWhenIdle(retirement, buses) : retirement;
  const system = options.systemAt === 'commit' ? new SystemAtCommit(plain, memory, serial) : undefined;
  return {
    issue: buildIssue(options, parts, structures, system),
    execute: buildExecute(options, parts, structures),
    write: new WriteStage({
      ...{ loop, finished, buses, writer, accesses, speculation, explainer },
      arbitration: options.busArbitration,
      order: registers.order,
      alwaysArbitrates: frontEnd.trainsAtResolve || registers.parksResults === true,
    }),
    commit: new CommitStage({
      ...{ window, loop, entries, reorderBuffer, storePath, registers, operands, stations, ready, speculation, traps },
      explainer,
      policy: options.commit,
      retirer: system ?? plain,
    }),
  };
}

function buildIssue(
  options: StationOptions,
  parts: CoreParts,
  structures: Structures,
  system?: SystemAtCommit,
): IssueStage {
  const { hart, window, frontEnd, memory, loop, intake, serial } = parts;
  const { entries, stations, reorderBuffer, registers, operands, ready, speculation, addressing, writer } = structures;
  const { ports, splitStores, detector, explainer } = structures;
  const { issueWidth: width, issueToExecute, allocation } = options;
  const view = new DispatchView({
    hart,
    window,
    frontEnd,
    memory,
    registers,
    stations,
    reorderBuffer,
    splitStores,
    width,
  });
  const check = detector && new DetectorCheck(detector, operands, hart);
  const [integerPorts, floatPorts] = [countOf(options.integerReadPorts), countOf(options.floatReadPorts)];
  const policies = new IssuePolicies(
    present(system, splitStores),
    present(
      ...options.dispatchRules.map((rule) => new PluginRule(rule, view)),
      check,
      splitStores,
      options.unresolvedBranches !== 'unlimited' && new BranchLimit(options.unresolvedBranches, speculation),
      Math.min(integerPorts, floatPorts) < UNLIMITED && new ReadPorts(integerPorts, floatPorts),
    ),
    present(
      options.jumpsAtIssue && new JumpAtIssue(hart, frontEnd),
      system,
      ports && new EnterPorts(ports, addressing),
      splitStores,
      check,
    ),
  );
  return new IssueStage({
    ...{ loop, intake, serial, memory, entries, stations, reorderBuffer, registers, operands, ready, speculation },
    ...{ addressing, writer, width, issueToExecute, explainer },
    chooser:
      allocation?.chooseGroup === undefined ? new EmptiestPool(splitStores) : new AllocatedPool(allocation, view),
    policies: policies.isEmpty ? undefined : policies,
    endsGroup: options.branchEndsGroup ? isBranch : never,
    isSkipped: options.skipNops ? isNop : never,
  });
}

function buildExecute(options: StationOptions, { loop, execution }: CoreParts, structures: Structures): ExecuteStage {
  const { ready, finished, selector, accesses, speculation, splitStores, loadReplay, explainer } = structures;
  const needs = { selector, execution, finished };
  // Each wraps those before it, so the last has the first say.
  let starter: Starter = new UnitStarter(needs, accesses);
  if (options.ports?.checksBranches) starter = new CheckInStation(starter, needs);
  if (options.resolveAt === 'start') starter = new ResolveAtStart(starter, speculation);
  if (splitStores !== undefined) starter = splitStores.around(starter);
  if (!options.speculate) starter = new NonSpeculative(starter, speculation);
  if (loadReplay !== undefined) starter = loadReplay.around(starter);
  const preparers = present(loadReplay, options.select.priorityOfStation && new OrderByStation(ready, options.select));
  return new ExecuteStage({ loop, ready, finished, selector, starter, preparers, explainer });
}

function present<Items extends unknown[]>(...items: Items): Exclude<Items[number], false | undefined>[] {
  return items.filter((item) => item !== false && item !== undefined) as Exclude<Items[number], false | undefined>[];
}

function never(): boolean {
  return false;
}

function isBranch({ route }: InFlight): boolean {
  return route === Route.Control;
}

function isNop({ instruction }: InFlight): boolean {
  return instruction.destination === 0 && isIntegerArithmetic(instruction.operationClass);
}
