/** Streams a branch or address trace through a machine's predictor or caches, with no core. */
import { type Composer, type Registry, TagbusError } from '../../../kernel/index.js';
import { within } from '../../input/files.js';
import { composeMachine } from '../../machine/compose.js';
import type { Machine } from '../../machine/sections.js';
import { AddressSpaceFull } from './address-map.js';
import { BranchDriver, CacheDriver, type Driver } from './drivers.js';
import { Action, FORMAT_NAMES, type FormatName, formatOf, Operands, TRACE_FORMATS } from './formats.js';
import { type Line, LineReader } from './lines.js';

export interface ReplayEnvironment {
  readonly registry: Registry;
  /** If absent, the first record decides. */
  readonly format?: FormatName;
  readonly warn?: (message: string) => void;
}

export interface ReplayResult {
  readonly machine: Machine;
  readonly trace: { readonly name: string; readonly format: FormatName; readonly records: number };
  /** Whether it was stopped before the end of the trace. */
  readonly interrupted: boolean;
  readonly stats: Record<string, number>;
  readonly host: { readonly seconds: number };
}

/** @internal */
export class Replay {
  records = 0;
  private readonly system: Composer;
  private readonly composer: Composer;
  private readonly reader: LineReader;
  private readonly operands = new Operands();
  private opened: { readonly format: FormatName; readonly driver: Driver } | undefined;
  private readonly began = performance.now();

  /** `name` is what messages call the trace. */
  constructor(
    private readonly name: string,
    private readonly machine: Machine,
    private readonly options: ReplayEnvironment,
  ) {
    ({ system: this.system, core: this.composer } = composeMachine(machine.config, options.registry));
    this.reader = new LineReader(name, (line) => this.read(line));
  }

  /** Replays the next piece of the trace's text, which may end anywhere. */
  write(piece: Uint8Array): void {
    this.reader.write(piece);
  }

  /** When `interrupted`, a line that has come only in part is left out. */
  finish(interrupted = false): ReplayResult {
    if (!interrupted) this.reader.end();
    if (this.opened === undefined) {
      throw new TagbusError(
        interrupted
          ? `${this.name} was interrupted before its first record.`
          : `${this.name} holds no branches or accesses. If it is from Valgrind, run lackey with --trace-mem=yes.`,
      );
    }
    return {
      machine: this.machine,
      trace: { name: this.name, format: this.opened.format, records: this.records },
      interrupted,
      stats: this.composer.statistics.snapshot(),
      host: { seconds: (performance.now() - this.began) / 1000 },
    };
  }

  /** Call it last. Until then, a part of the machine is built when the trace first needs it. */
  close(): void {
    this.system.release();
  }

  private read(line: Line): void {
    const { format, driver } = (this.opened ??= this.open(line));
    const action = TRACE_FORMATS[format].parse(line, this.operands);
    if (action === Action.Nothing) return;
    if (action === Action.Invalid) throw this.invalid(format);
    if (action === Action.Flush)
      throw this.reader.error(
        'asks for a cache flush, which Tagbus does not model. Remove the lines with label 4 or 5.',
      );
    try {
      driver.perform(action, this.operands);
    } catch (error) {
      throw error instanceof AddressSpaceFull ? this.reader.error(error.message) : error;
    }
    this.records++;
  }

  private open(first: Line): { format: FormatName; driver: Driver } {
    const format = this.options.format ?? formatOf(first);
    if (format === undefined) {
      const examples = FORMAT_NAMES.map((name) => `"${TRACE_FORMATS[name].example}" (${name})`).join(', ');
      throw this.reader.error(
        `is in no trace format that Tagbus reads. Lines look like ${examples}; # begins a comment.`,
      );
    }
    const { name, config } = this.machine;
    const driver = within(name, () =>
      TRACE_FORMATS[format].drives === 'predictor'
        ? new BranchDriver(this.composer, config)
        : new CacheDriver(this.composer, config, this.options.warn ?? (() => {})),
    );
    return { format, driver };
  }

  private invalid(format: FormatName): TagbusError {
    const { form, example } = TRACE_FORMATS[format];
    const hint = format === 'lackey' ? " Valgrind's --log-file keeps the program's own output out of a trace." : '';
    return this.reader.error(`is not a line of the ${format} format, which has ${form}, as in "${example}".${hint}`);
  }
}
