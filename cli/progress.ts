import { isatty } from 'node:tty';
import type { SingleBar } from 'cli-progress';
import { drive, type Position } from '../lab/run/drive.js';
import type { Simulation } from '../lab/run/simulation.js';
import { formatCount } from './print/numbers.js';
import { plain } from './terminal.js';

/** A run shorter than this shows no bar. */
const QUIET_MILLISECONDS = 500;
const BAR_WIDTH = 20;
/** Room for the terminal to echo ^C. If that wrapped, the bar would be erased from the wrong line. */
const ECHO_COLUMNS = 3;

export interface Extent {
  /** Where the run will end, if that is known. */
  readonly instructions?: number;
  readonly cycles?: number;
}

/** A progress bar on standard error, for a terminal only. */
export class Progress {
  private bar: SingleBar | undefined;
  private quietSince = performance.now();
  private blocked = false;

  constructor(private readonly signal: AbortSignal) {}

  /** Takes the bar down before other output. It stays down while that output has left a line open. */
  makeWay(lineOpen = false): void {
    this.bar?.stop();
    this.bar = undefined;
    this.blocked = lineOpen;
    this.quietSince = performance.now();
  }

  async run(simulation: Simulation, label: string, extent: Extent, throughCycle?: number): Promise<void> {
    await this.show(label, extent, (onProgress) =>
      drive(simulation, { signal: this.signal, onProgress, throughCycle }),
    );
  }

  /** Shows the bar for work that reports its own position. It may have begun earlier, in another thread. */
  async show<T>(label: string, extent: Extent, work: (onProgress: (at: Position) => void) => Promise<T>): Promise<T> {
    let first: { time: number; retired: number } | undefined;
    return this.display((draw) =>
      work(({ retired, cycle }) => {
        const now = performance.now();
        if (first === undefined) return void (first = { time: now, retired });
        const done = Math.max(retired / (extent.instructions ?? Infinity), cycle / (extent.cycles ?? Infinity));
        const rate = `${((retired - first.retired) / (now - first.time) / 1000).toFixed(1)} M/s`;
        draw(done, `${label}  ${formatCount(retired)} instructions  ${rate}`);
      }),
    );
  }

  /** Shows the bar for any work. `done` is from 0, which also stands for unknown, to 1. */
  async display<T>(work: (draw: (done: number, text: string) => void) => Promise<T>): Promise<T> {
    const library = isatty(2) ? (await import('cli-progress')).default : undefined;
    const draw = (done: number, text: string): void => {
      const now = performance.now();
      if (library === undefined || this.blocked || now - this.quietSince < QUIET_MILLISECONDS) return;
      const share = done > 0 ? `${Math.floor(100 * Math.min(done, 1))}%  ` : '';
      const line = fitToLine(`${drawBar(done, now)} ${share}${text}`, process.stderr.columns || 80);
      if (this.bar === undefined) {
        this.bar = new library.SingleBar({
          format: (_options, _state, payload: { line: string }) => payload.line,
          clearOnComplete: true,
          linewrap: true,
        });
        this.bar.start(1, 0, { line });
      }
      this.bar.update(0, { line });
    };
    try {
      return await work(draw);
    } finally {
      this.bar?.stop();
      this.bar = undefined;
    }
  }
}

export function fitToLine(text: string, columns: number): string {
  return plain(text)
    .replace(/\s/g, ' ')
    .slice(0, columns - ECHO_COLUMNS);
}

/** When the length of the run is unknown, a block goes to and fro. */
function drawBar(done: number, milliseconds: number): string {
  const swing = Math.abs((Math.floor(milliseconds / 100) % (2 * (BAR_WIDTH - 4))) - (BAR_WIDTH - 4));
  const filled = done > 0 ? '█'.repeat(Math.round(Math.min(done, 1) * BAR_WIDTH)) : `${'░'.repeat(swing)}████`;
  return filled.padEnd(BAR_WIDTH, '░');
}
