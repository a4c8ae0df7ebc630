/** `tagbus/parts`: what cores are built from. Whatever is exported here must keep working. */
export { Blame, type BlameSink } from './blame.js';
export { BranchStatistics, Miss, reportStorage } from './branch-statistics.js';
export { BypassNetwork } from './bypass-network.js';
export { composeCore, type CoreDescription, describeInstruction } from './composed-core.js';
export {
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  type CoreServices,
  type CoreShape,
  LOOKAHEAD,
} from './core-parts.js';
export { CycleAccounting } from './cycle-accounting.js';
export { CycleLoop } from './cycle-loop.js';
export { CycleUsers } from './cycle-users.js';
export { Execution } from './execution.js';
export { CoreHandover, type Pausable } from './handover.js';
export type { HoldList } from './hold-list.js';
export { Intake } from './intake.js';
export { type AccessListener, type MemoryCapabilities, MemoryLink } from './memory-link.js';
export { firstCycle, frontEndStages, issueWidth, labels, labelStages, storeWrite } from './parameters.js';
export { Recovery, type Squashable } from './recovery.js';
export type { RefusalExplainer } from './refusals.js';
export { RegisterFile } from './register-file.js';
export { Reservations } from './reservations.js';
export { Retirement } from './retirement.js';
export { Ring } from './ring.js';
export type { SerialInstructions, SerialListener } from './serial-instructions.js';
export { SerialTimer } from './serial-timer.js';
export type { TrapUnit } from './trap-unit.js';
export { firstFreeCycle, freePlacement, occupy, type Placement, type Unit, UnitPool } from './unit-pool.js';
export { unitResources, UtilisationMeter } from './utilisation.js';
export { reportLostCycles, WaitLedger } from './wait-ledger.js';
export { WaitLog } from './wait-log.js';
export type { WindowRetirement } from './window-retirement.js';
