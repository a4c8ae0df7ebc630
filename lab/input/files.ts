/** The one place where input files are read and decoded. */
import { type Document, isScalar, isSeq, LineCounter } from 'yaml';
import { type Registry, TagbusError } from '../../kernel/index.js';
import { parseBoundedDocument } from './yaml/limits.js';
import { withPlainSyntax } from './yaml/typography.js';

/** The files that the user names. It is injected, so that the library also runs where there is no disk. */
export interface Files {
  /** Undefined if there is no such file. Any other failure throws a `TagbusError`. */
  read(path: string): Uint8Array | undefined;
  /** A path that was written inside the file `from`, and is relative to it. */
  resolve(path: string, from: string): string;
  /** The paths of the bundled scenarios, by name. */
  bundledScenarios(): ReadonlyMap<string, string>;
}

/** Where names are looked up: plugins in the registry, and paths among the files. */
export interface Workspace {
  readonly registry: Registry;
  readonly files: Files;
}

export interface InputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** A text that stands in for a file. */
export function textFile(path: string, text: string): InputFile {
  return { path, bytes: new TextEncoder().encode(text) };
}

export const NO_FILES: Files = { read: () => undefined, resolve: (path) => path, bundledScenarios: () => new Map() };

/** The last part of a path. */
export function fileName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

/** The kind of UTF-16 that text with this opening is in, if any. Without a mark, its first character must be Latin. */
export function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : undefined;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and failing those Windows-1252. Lines end in "\n". */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncodingOf(bytes);
  let text: string;
  if (wide !== undefined) {
    text = new TextDecoder(wide).decode(bytes);
  } else {
    try {
      text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    } catch {
      text = new TextDecoder('windows-1252').decode(bytes).replace(/^\u00ef\u00bb\u00bf/, '');
    }
  }
  // DOS marks the end of a file, and files that were joined keep their byte-order marks.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
}

/** Parses YAML or JSON. Integers come back as `bigint`, which is how `4` is told from `4.0`. */
export function parseYaml(text: string, name: string): unknown {
  return parseYamlDocument(text, name).data;
}

/** The same, with the tree that knows each value's place. The items of the list under `verbatim` stay text, as written. */
export function parseYamlDocument(
  text: string,
  name: string,
  verbatim?: string,
): { data: unknown; document: Document } {
  const lineCounter = new LineCounter();
  const document = parseBoundedDocument(withPlainSyntax(text), {
    intAsBigInt: true,
    merge: true,
    logLevel: 'error',
    prettyErrors: false,
    lineCounter,
  });
  const problems = document.errors.slice(0, 10).map(({ pos, message, code }) => {
    const { line, col } = lineCounter.linePos(pos[0]);
    return `${name}:${line}:${col}: ${code === 'MULTIPLE_DOCS' ? 'The file holds several YAML documents; keep one' : message}.`;
  });
  if (problems.length > 0) throw new TagbusError(problems.join('\n'));
  const list = verbatim === undefined ? undefined : document.get(verbatim);
  for (const item of isSeq(list) ? list.items : []) if (isScalar(item)) item.value = item.source;
  try {
    const data: unknown = document.toJS();
    // An alias inside its own anchor makes a cycle, which this refuses.
    JSON.stringify(data, (_, value: unknown) => (typeof value === 'bigint' ? 0 : value));
    return { data, document };
  } catch (error) {
    throw new TagbusError(`${name}: its YAML aliases cannot be expanded (${(error as Error).message.split('\n')[0]}).`);
  }
}

/** Parsed YAML with ordinary numbers. */
export function withNumbers(data: unknown): unknown {
  if (typeof data === 'bigint') return Number(data);
  if (Array.isArray(data)) return data.map(withNumbers);
  if (typeof data !== 'object' || data === null) return data;
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, withNumbers(value)]));
}

/** Runs `read`, and puts `place` before each line of any message for the user that it throws. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TagbusError) || error.message.startsWith(`${place}:`)) throw error;
    throw new TagbusError(
      error.message.replace(/^/gm, () => `${place}: `),
      { cause: error },
    );
  }
}
