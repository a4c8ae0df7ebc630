/** How a file is to be read. Any line may reveal it, and what came before is then assembled again. */
import type { AssemblyChoices } from '../../../contracts/index.js';
import type { Xlen } from '../encoding/instruction-table.js';

export interface Conventions extends AssemblyChoices {
  /** Undefined while RV32 is only the default. */
  readonly xlen?: Xlen;
  /** Whether `.word 1 -2` is two values, as the teaching simulators have it. */
  readonly blanksSeparate: boolean;
  /** Whether data aligns itself, and the sections start where RARS starts them. */
  readonly followsRars: boolean;
}

export function conventionsFor({ xlen, dialect }: AssemblyChoices): Conventions {
  return { xlen, dialect, blanksSeparate: (dialect ?? 'linux') !== 'linux', followsRars: dialect === 'rars' };
}

/** Thrown when a file proves to follow other conventions than were assumed, so that assembly starts again. */
export class Revision extends Error {
  constructor(readonly changes: Partial<Conventions>) {
    super();
  }
}

/** Call on meeting what only RARS accepts. A dialect that the user chose stands. */
export function noteRarsSyntax({ dialect, followsRars }: Conventions): void {
  if (dialect === undefined && !followsRars) throw new Revision({ followsRars: true, blanksSeparate: true });
}

export function noteMissingComma({ dialect, blanksSeparate }: Conventions): void {
  if (dialect === undefined && !blanksSeparate) throw new Revision({ blanksSeparate: true });
}
