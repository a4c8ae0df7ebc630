/** Writing to the terminal. Output is synchronous, so that the guest's and ours stay in order and none is lost at exit. */
import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import { fileFailure } from '../lab/node/disk.js';

export type Stream = 1 | 2;

export const colors = picocolors.createColors(isatty(1) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');

/** Waits a moment for a descriptor that someone else has made non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

export function write(stream: Stream, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader, such as head, has seen all that it wants.
      if (code === 'EPIPE') process.exit(0);
      if (code !== 'EAGAIN') throw fileFailure('The output cannot be written', error);
      pause();
    }
  }
}

export function print(text: string): void {
  write(1, `${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

export function printWarning(message: string): void {
  write(2, `tagbus: warning: ${plain(message)}\n`);
}

export function printError(message: string): void {
  write(2, `tagbus: ${plain(message)}\n`);
}

/** Shows control characters instead of obeying them, so that text from a file cannot drive the terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
