/**
 * A sweep's folder. Each run is a file named by its key and written whole or not at all, so any number of processes may
 * share the folder without locks. The manifest says which runs the latest sweep consists of.
 */
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, readSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as z from 'zod';
import { TagbusError } from '../../../kernel/index.js';
import {
  FAILURE,
  type FailureRecord,
  FOOTER,
  type Footer,
  HEADER,
  type Header,
  parseRecord,
  POINT,
  type PointRecord,
  ROW,
  type Row,
} from '../../studies/sweep/records.js';
import { fileFailure } from '../disk.js';
import { OutputFile } from '../output-file.js';

const CHUNK_BYTES = 1 << 16;

export class SweepFolder {
  readonly manifestPath: string;

  constructor(readonly path: string) {
    if (path === '') throw new TagbusError("The name of a sweep's folder cannot be empty.");
    this.manifestPath = join(path, 'sweep.jsonl');
  }

  /** Makes the folder, and refuses one that a later release has written. */
  prepare(): void {
    makeFolder(this.path);
    if (!existsSync(this.manifestPath)) return;
    const [first = ''] = linesOf(this.manifestPath);
    parseRecord(HEADER, first, this.manifestPath);
  }

  /** Undefined if the run is missing or its file is damaged. */
  point(key: string): PointRecord | undefined {
    return this.read(POINT, key, 'json');
  }

  failure(key: string): FailureRecord | undefined {
    return this.read(FAILURE, key, 'failed.json');
  }

  /** A failure has a file of its own, so that it can never replace another process's result. */
  store(record: PointRecord | FailureRecord): void {
    const failurePath = this.pathOf(record.key, 'failed.json');
    makeFolder(dirname(failurePath));
    const file = new OutputFile('failure' in record ? failurePath : this.pathOf(record.key, 'json'));
    file.write(`${JSON.stringify(record)}\n`);
    file.close();
    if (!('failure' in record)) rmSync(failurePath, { force: true });
  }

  private read<Record extends { key: string }>(
    schema: z.ZodType<Record>,
    key: string,
    ending: string,
  ): Record | undefined {
    const path = this.pathOf(key, ending);
    if (!existsSync(path)) return undefined;
    try {
      const record = parseRecord(schema, readFileSync(path, 'utf8'), path);
      return record?.key === key ? record : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw fileFailure(`${path} cannot be read`, error);
    }
  }

  private pathOf(key: string, ending: string): string {
    return join(this.path, 'points', key.slice(0, 2), `${key}.${ending}`);
  }
}

export interface Manifest extends Header, Footer {
  /** Reads them afresh, one at a time. */
  rows(): Generator<Row>;
}

/** It checks the whole file, so that nothing is made from part of one. */
export function readManifest({ path, manifestPath }: SweepFolder): Manifest {
  if (!existsSync(manifestPath))
    throw new TagbusError(`${path} holds no sweep. Name a folder that was given to "tagbus sweep" as --out.`);
  const damaged = new TagbusError(`${manifestPath} is damaged. Run the sweep again: its finished points are kept.`);
  let [lines, first, last] = [0, '', ''];
  for (last of linesOf(manifestPath)) if (lines++ === 0) first = last;
  const header = parseRecord(HEADER, first, manifestPath);
  const footer = parseRecord(FOOTER, last, manifestPath);
  if (header === undefined || footer?.points !== lines - 2) throw damaged;
  const { axes } = header;
  function* rows(): Generator<Row> {
    let line = 0;
    for (const text of linesOf(manifestPath)) {
      if (++line === 1 || line === lines) continue;
      const row = parseRecord(ROW, text, manifestPath);
      if (row?.values.length !== axes.length || row.values.some((value, axis) => value >= axes[axis].values.length))
        throw damaged;
      yield row;
    }
  }
  return { ...header, ...footer, rows };
}

/** Writes a file in many small pieces. If `fill` throws, the old file stays. */
export async function writeInPieces(
  path: string,
  fill: (write: (text: string) => void) => void | Promise<void>,
): Promise<void> {
  const file = new OutputFile(path);
  let pending = '';
  try {
    await fill((text) => {
      pending += text;
      if (pending.length < CHUNK_BYTES) return;
      file.write(pending);
      pending = '';
    });
    file.write(pending);
    file.close();
  } finally {
    file.discard();
  }
}

export function* linesOf(path: string): Generator<string> {
  const decoder = new TextDecoder();
  const chunk = new Uint8Array(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    let unfinished = '';
    for (let length; (length = readSync(descriptor, chunk)) > 0;) {
      const lines = (unfinished + decoder.decode(chunk.subarray(0, length), { stream: true })).split('\n');
      unfinished = lines.pop() ?? '';
      yield* lines;
    }
    if (unfinished !== '') yield unfinished;
  } catch (error) {
    throw fileFailure(`${path} cannot be read`, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw fileFailure(`The folder ${path} cannot be made`, error);
  }
}
