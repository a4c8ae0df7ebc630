/** `tagbus/contracts`: the kinds of plugin, what each must implement, and the services that it may ask for. */
export {
  BUS_ARBITRATION,
  type BusArbitration,
  HIT_PREDICTION,
  type HitPrediction,
  ISSUE_PORTS,
  type IssuePorts,
  SELECTION,
  type SelectionPolicy,
} from './arbiters.js';
export { CACHE } from './cache-hierarchy.js';
export {
  BUILD_DEFAULT,
  type Core,
  CORE,
  type Handover,
  type MachineEvents,
  type PluginEvent,
  PROBES,
  type Stage,
  type StageLabels,
  STAGES,
  STATISTICS,
} from './core.js';
export { type CoreWidth, defineCore } from './core-width.js';
export { DEPENDENCE_PREDICTOR, type DependencePredictor } from './dependence-predictor.js';
export {
  DECODERS,
  type Decoders,
  DEPENDENCE_DETECTOR,
  type DependenceDetector,
  DISPATCH_RULE,
  type DispatchRule,
  type DispatchState,
  OUTSIDE_GROUP,
  STATION_ALLOCATION,
  type StationAllocation,
  type StationGroupState,
} from './dispatch.js';
export { canPause, FRONT_END, type FrontEnd, type FrontEndShape } from './front-end.js';
export type { GuestMemory } from './guest-memory.js';
export { FileError, type GuestFile, type GuestFiles, type Host } from './host.js';
export { InFlight, SLOTS_PER_RECORD } from './in-flight.js';
export type { AutomatonForm, CounterInspection, Inspection, NextStates, TargetInspection } from './inspection.js';
export {
  type Address,
  ANY_BRANCH,
  BranchKind,
  formatAddress,
  type Instruction,
  isAccess,
  isIntegerArithmetic,
  OPERATION_CLASS_COUNT,
  OperationClass,
  REGISTER_JUMP,
  Route,
  runsAlone,
} from './instruction.js';
export {
  type AssemblyChoices,
  type AssemblyOptions,
  DEFAULT_INSTRUCTION_SET,
  type GuestExit,
  type Hart,
  HART,
  type IncludedFile,
  type InitialValue,
  INSTRUCTION_SET,
  type InstructionSet,
  type ShadowHart,
  type StartOptions,
  type Watcher,
} from './isa.js';
export {
  Access,
  type CacheAccess,
  DATA_PORT,
  INSTRUCTION_PORT,
  MAIN_MEMORY,
  type MemoryLevel,
  NEXT_LEVEL,
  PENDING,
  type Requester,
  type UpperLevel,
} from './memory-level.js';
export { MEMORY_ORDER, type MemoryClient, type MemoryOrder, type MemoryOrderEvent } from './memory-order.js';
export { OBSERVER, type Observer } from './observer.js';
export { formatOp, opRegisterName } from './op-text.js';
export { type Future, ORACLE, type Oracle } from './oracle.js';
export {
  Branch,
  Direction,
  Guess,
  MAX_IN_FLIGHT,
  type Predictor,
  PREDICTOR,
  PREDICTOR_ROLES,
  type PredictorRole,
  PREDICTORS,
  type Storage,
} from './predictor.js';
export { Lookup, PREFETCHER, type Prefetcher, type PrefetchPort } from './prefetcher.js';
export { describeAddress, type Program, type Segment } from './program.js';
export { REGISTER_STATE, type RegisterState, type ResultOrder, type TagNames } from './register-state.js';
export { registerTable } from './register-table.js';
export { type Pins, REPLACEMENT, type Replacement, type ReplacementPolicy } from './replacement.js';
export {
  CLASS_NAMES,
  classesNamed,
  MAX_LATENCY,
  nameOfClass,
  type StationGroup,
  STATIONS,
  type Timing,
  timingOf,
  type UnitGroup,
  type UnitName,
  UNITS,
} from './resources.js';
export {
  BOOLEAN_COUNT,
  Calculation,
  FIRST_BOOLEAN,
  FIRST_SCRATCH,
  type Guard,
  type LookAhead,
  MAX_SCRATCH,
  Op,
  OP_REGISTER_COUNT,
  OpKind,
  type PipelinedLoop,
  type Translation,
  UNRESOLVED,
  WRITTEN_CODE,
  type WrittenCode,
} from './scheduled-code.js';
export {
  ALIAS_ANALYSIS,
  type AliasAnalysis,
  BRANCH_PROFILER,
  type BranchProfiler,
  type ScheduledCode,
  scheduledLatencies,
  STATIC_SCHEDULER,
  type StaticScheduler,
  type SymbolicAccess,
  type TargetModel,
} from './static-scheduler.js';
export {
  BRANCH_RECOVERY,
  type BranchRecovery,
  COMMIT_POLICY,
  type CommitPolicy,
  RESULT_BUSES,
  type ResultBuses,
  STORE_PATH,
  type StorePath,
} from './station-policies.js';
export { type Cell, type Table, valueCell } from './tables.js';
export { CLOCK, counts, isKnown, NEVER, Phase, SCHEDULER, someday } from './time.js';
export type { TrapRegisters, TrapRequests, Traps, TrapState } from './traps.js';
export type { Measuring, Resource, Utilisation } from './utilisation.js';
export { FIRST_FLOAT_REGISTER, REGISTER_COUNT, type Slot, ValueFile } from './values.js';
export { Before, Hold, type Holds, sourceOf, Subject, type WaitRecord } from './holds.js';
export { byCause, type Charges, type CycleCause, Wait, WAIT_COUNT, WAITS } from './waits.js';
export { InstructionWindow, WINDOW } from './window.js';
export { WriterMap } from './writer-map.js';
