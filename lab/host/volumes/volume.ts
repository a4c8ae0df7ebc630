import type { OpenMode } from '../../../plugins/contracts/host.js';
import type { GuestFile } from '../../../plugins/contracts/index.js';

/** `other` is a device, a FIFO or a socket. */
export interface EntryStatus {
  readonly kind: 'file' | 'directory' | 'link' | 'other';
  readonly sizeBytes: number;
}

/**
 * Where the files of a granted folder are kept. It is given the host's paths, in which every name but the last is a
 * directory. It follows no link, and fails with a `FileError`.
 */
export interface Volume {
  /** Undefined if there is no such entry. */
  status(path: string): EntryStatus | undefined;
  readLink(path: string): string;
  list(path: string): string[];
  makeDirectory(path: string): void;
  remove(path: string, isDirectory: boolean): void;
  rename(from: string, to: string): void;
  /** The entry is a plain file, or absent. */
  open(path: string, mode: OpenMode): GuestFile;
}
