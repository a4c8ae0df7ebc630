import type { Selection } from '../../kernel/index.js';
import type { StationGroup, UnitGroup } from '../contracts/index.js';

type Entries<Entry> = Readonly<Record<string, Entry | null>> | null;

/** A machine as a preset or a machine file gives it. Mappings merge over the parent's, and null removes. */
export interface MachineDescription {
  /** A preset's name or a machine file. Without it and without `core.use`, the parent is the default machine. */
  readonly extends?: string;
  readonly name?: string;
  readonly summary?: string;
  readonly core?: Selection;
  readonly fetch?: Selection | null;
  readonly units?: Entries<Partial<UnitGroup>>;
  readonly stations?: Entries<Partial<StationGroup>>;
  /** The direction predictor. */
  readonly predictor?: Selection | null;
  readonly btb?: Selection | null;
  readonly returnStack?: Selection | null;
  readonly indirect?: Selection | null;
  readonly memoryOrder?: Selection | null;
  /** By level and side, as `l1i`, `l1d` and `l2`, or by any name and linked with `next`. */
  readonly caches?: Entries<Selection>;
  readonly memory?: Selection | null;
  /** The instruction set; RISC-V by default. */
  readonly isa?: Selection | null;
  /** By the name that their statistics go under, which is also the plugin's unless `use` gives another. */
  readonly observers?: Entries<Selection>;
}

export interface Preset extends MachineDescription {
  readonly name: string;
  readonly summary: string;
}
