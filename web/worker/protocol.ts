/** What the workbench and its workers say to each other. It is all plain data. */
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import type { Cell, Table } from '../../plugins/contracts/index.js';

/** A scenario, taken apart for editing. */
export interface ProgramText {
  readonly name: string;
  readonly source: string;
  /** An ELF file, which stands in place of the source. */
  readonly executable?: Uint8Array;
  /** YAML: the scenario's `init`, `arguments` and `xlen`. */
  readonly setup: string;
  /** The guest's standard input. */
  readonly input: string;
}

export interface Choice {
  readonly name: string;
  readonly summary: string;
}

export interface Catalogue {
  readonly presets: readonly Choice[];
  readonly examples: readonly (Choice & { readonly folder: string })[];
}

export interface OpenedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A machine as the text of a machine file. */
export interface MachineText {
  readonly name: string;
  readonly text: string;
}

export interface Opened {
  readonly program?: ProgramText;
  readonly about?: string;
  readonly machines: readonly MachineText[];
}

/** One setting in a machine's form, or a group of them. */
export interface FormField {
  readonly path: readonly string[];
  readonly control: 'flag' | 'choice' | 'number' | 'text' | 'group';
  /** As YAML on one line; empty if it is not set. */
  readonly value: string;
  readonly description: string;
  /** What it may be, in words. */
  readonly values?: string;
  readonly unit?: string;
  /** All that a choice offers, or the words that a text may be. An empty name is "not set". */
  readonly choices?: readonly Choice[];
  readonly least?: number;
  readonly most?: number;
  readonly fields?: readonly FormField[];
  /** Whether it is an entry that may be taken out of its group. */
  readonly removable?: boolean;
  /** For a group that takes new entries: the names that it offers. */
  readonly additions?: readonly string[];
}

export interface MachineForm {
  readonly name: string;
  readonly fields: readonly FormField[];
  /** With every default filled in. */
  readonly resolved: string;
}

export interface Register {
  readonly name: string;
  readonly alias: string;
  readonly value: Cell;
  readonly hexadecimal: string;
}

/** A machine at the end of a cycle. */
export interface MachineState {
  readonly cycle: number;
  readonly elapsed: number;
  readonly instructions: number;
  readonly finished: boolean;
  readonly tables: readonly Table[];
  readonly registers: readonly Register[];
  readonly output: string;
  readonly warnings: readonly string[];
}

export interface Problem {
  readonly where: 'program' | 'machine' | 'run';
  readonly message: string;
}

export interface Update {
  readonly state?: MachineState;
  /** Of the run as far as it has ever gone. Absent if that is no further than before. */
  readonly report?: RunReport;
  readonly problem?: Problem;
}

export interface Progress {
  readonly elapsed: number;
  readonly instructions: number;
}

/** `first` is the first instruction for the pipeline diagram. */
export interface WorkerMethods {
  catalogue(): Catalogue;
  example(name: string): Opened;
  open(files: readonly OpenedFile[]): Opened;
  form(machine: string): MachineForm;
  /** Returns the machine with one setting changed. `value` is YAML, or empty to remove the setting. */
  edit(machine: string, path: readonly string[], value: string): string;
  load(program: ProgramText, machine: string, first: number): Update;
  goTo(cycle: number): Promise<Update>;
  nextRetirement(): Promise<Update>;
  readTrace(file: File, first: number): Promise<Update>;
}

export type Request =
  { readonly id: number; readonly method: keyof WorkerMethods; readonly values: unknown[] } | 'stop';

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly error: string }
  | { readonly progress: Progress };

/** The names by which messages refer to the editors' texts. */
export const SETUP_FILE = 'setup.yaml';
export const MACHINE_FILE = 'machine.yaml';
