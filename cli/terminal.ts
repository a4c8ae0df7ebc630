/** Writing to the terminal. Output is synchronous, so that the guest's and ours stay in order and none is lost at exit. */
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import { TagbusError } from '../kernel/index.js';
import { fileFailure } from '../lab/host/disk.js';
import { escapeHighControls } from '../lab/input/control-characters.js';

export type Stream = 1 | 2;

export const colors = picocolors.createColors(isatty(1) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');

/** Waits a moment for a descriptor that someone else has made non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

export function write(stream: Stream, data: string | Uint8Array): void {
  try {
    writeAll(stream, data);
  } catch (error) {
    // The reader, such as head, has seen all that it wants.
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') process.exit(0);
    throw fileFailure('The output cannot be written', error);
  }
}

/** Writes to standard error. */
export function report(text: string): void {
  try {
    writeAll(2, plain(text));
  } catch {
    // A message that nobody can read must change neither the results nor the exit code.
  }
}

function writeAll(stream: Stream, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      pause();
    }
  }
}

/** The width to fit a drawing into. */
export function terminalWidth(): number {
  return (isatty(1) && process.stdout.columns) || Number(process.env.COLUMNS) || 120;
}

export function print(text: string): void {
  write(1, `${text}\n`);
}

export function printJson(value: unknown): void {
  try {
    print(escapeHighControls(JSON.stringify(value, undefined, 2)));
  } catch (error) {
    // A string holds about 512 million characters.
    if (!(error instanceof RangeError)) throw error;
    throw new TagbusError('The results are too large to print as JSON. Set a limit, or use fewer machines or --rows.');
  }
}

export function printWarning(message: string): void {
  report(`tagbus: warning: ${message}\n`);
}

export function printError(message: string): void {
  report(`tagbus: ${message}\n`);
}

/** Shows control characters instead of obeying them, so that text from a file cannot drive the terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
