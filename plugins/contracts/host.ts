/** All that a guest can reach outside the simulator. It is injected, so that plugins also run in a browser. */
export interface Host {
  /** Receives what the guest writes to standard output (1) or standard error (2). */
  write(stream: 1 | 2, bytes: Uint8Array): void;
  /** Up to `length` bytes of standard input; none at its end. */
  read(length: number): Uint8Array;
  /** A message from the simulator to its user. */
  warn(message: string): void;
  /** The folder granted to the guest. Without one, the guest sees no files. */
  readonly files?: GuestFiles;
}

/** A refusal by the host, named as POSIX names it (`ENOENT`, `EACCES`, ...). The guest receives it as an errno. */
export class FileError extends Error {
  constructor(readonly code: string) {
    super(code);
  }
}

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
}

export interface FileStatus {
  readonly isDirectory: boolean;
  readonly sizeBytes: number;
}

/**
 * A folder that is the guest's whole file system: "/" is the folder itself, and no path or link leads out of it.
 * Paths are absolute and use "/". Every method throws a `FileError` when it fails.
 */
export interface GuestFiles {
  open(path: string, mode: OpenMode): GuestFile;
  status(path: string): FileStatus;
  /** The names in a directory, sorted. */
  list(path: string): string[];
  makeDirectory(path: string): void;
  remove(path: string, isDirectory: boolean): void;
  rename(from: string, to: string): void;
}

export interface GuestFile {
  read(position: number, length: number): Uint8Array;
  write(position: number, bytes: Uint8Array): void;
  truncate(sizeBytes: number): void;
  status(): FileStatus;
  close(): void;
}
