import type { Hart } from '../../contracts/index.js';
import type { BranchOdds } from './branch-odds.js';
import type { Steps } from './parameters.js';
import type { Resources } from './reservation-table.js';

/** What every step of the scheduler works from: the program, the machine, the switches, and which way branches go. */
export interface Context {
  readonly hart: Hart;
  readonly resources: Resources;
  readonly options: Steps;
  readonly odds: BranchOdds;
}
