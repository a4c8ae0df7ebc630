/** `tagbus/contracts`: the kinds of plugin, what each must implement, and the services that it may ask for. */
export {
  BUS_ARBITRATION,
  type BusArbitration,
  HIT_PREDICTION,
  type HitPrediction,
  ISSUE_PORTS,
  type IssuePorts,
  SELECTION,
  type Selection as SelectionPolicy,
} from './arbiters.js';
export {
  BUILD_DEFAULT,
  CORE,
  type Core,
  type Handover,
  type MachineEvents,
  OBSERVER,
  type Observer,
  type PluginEvent,
  PROBES,
  type Stage,
  type StageLabels,
  STAGES,
  STATISTICS,
  type UnitName,
} from './core.js';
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
export { FRONT_END, type FrontEnd, type FrontEndShape } from './front-end.js';
export type { GuestMemory } from './guest-memory.js';
export { type InFlight, SLOTS_PER_RECORD } from './in-flight.js';
export type { AutomatonForm, CounterInspection, Inspection, NextStates, TargetInspection } from './inspection.js';
export {
  type Address,
  ANY_BRANCH,
  BranchKind,
  formatAddress,
  type Instruction,
  OPERATION_CLASS_COUNT,
  OperationClass,
  Route,
} from './instruction.js';
export { type GuestExit, HART, type Hart, type ShadowHart } from './isa.js';
export {
  Access,
  CACHE,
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
export { type Future, ORACLE, type Oracle } from './oracle.js';
export {
  Branch,
  Direction,
  Guess,
  MAX_IN_FLIGHT,
  PREDICTOR,
  type Predictor,
  PREDICTOR_ROLES,
  type PredictorRole,
  PREDICTORS,
  type Storage,
} from './predictor.js';
export { Lookup, PREFETCHER, type Prefetcher, type PrefetchPort } from './prefetcher.js';
export { describeAddress, type Program } from './program.js';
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
  UNITS,
} from './resources.js';
export { type Guard, Op, OpKind, type Translation } from './scheduled-code.js';
export {
  ALIAS_ANALYSIS,
  type AliasAnalysis,
  STATIC_SCHEDULER,
  type StaticScheduler,
  type SymbolicAccess,
  type TargetModel,
} from './static-scheduler.js';
export { type Cell, type Table, valueCell } from './tables.js';
export { CLOCK, counts, isKnown, NEVER, Phase, SCHEDULER, someday } from './time.js';
export type { TrapRegisters, TrapRequests, Traps, TrapState } from './traps.js';
export { FIRST_FLOAT_REGISTER, REGISTER_COUNT, type Slot, type ValueFile } from './values.js';
export { byCause, type CycleCause, Wait, WAIT_COUNT, WAITS } from './waits.js';
export { type InstructionWindow, WINDOW } from './window.js';
export { WriterMap } from './writer-map.js';
