/** The head of one line table: how its program is encoded, and its files (DWARF 5, section 6.2.4; also 2 to 4). */
import type { Cursor } from './cursor.js';
import { type Form, readValue, type Unit } from './forms.js';
import type { Sections } from './sections.js';

export interface LineHeader {
  /** What an advance of the address is multiplied by. */
  readonly addressStep: number;
  /** A special opcode advances the line by one of `lineRange` amounts, from `lineBase`. */
  readonly lineBase: number;
  readonly lineRange: number;
  readonly firstSpecialOpcode: number;
  /** By standard opcode, less 1. */
  readonly operandCounts: readonly number[];
  /** The path of the file with this number. */
  pathOf(file: number): string;
}

/** A file or folder. Its name is read only if some row needs it. */
interface Entry {
  name: () => string;
  folder: number;
}

const PATH_CONTENT = 1;
const FOLDER_CONTENT = 2;
const MAX_FILES = 1 << 16;

/** Leaves `unit` at the start of its program. `compilationFolder` is called only for a version before 5. */
export function readLineHeader(unit: Cursor, sections: Sections, compilationFolder: () => string): LineHeader {
  const version = unit.unsigned(2);
  if (version < 2 || version > 5) unit.refuse(`is of DWARF version ${version}, and only 2 to 5 can be read`);
  const [addressBytes] = version === 5 ? [unit.byte(), unit.byte()] : [0];
  const cursor = unit.take(unit.unsigned(unit.offsetBytes));
  const addressStep = cursor.byte();
  // The operations in a long instruction word, which RISC-V lacks, and whether rows start as statements.
  cursor.skip(version >= 4 ? 2 : 1);
  const [lineBase, lineRange, firstSpecialOpcode] = [(cursor.byte() << 24) >> 24, cursor.byte(), cursor.byte()];
  if (lineRange === 0 || firstSpecialOpcode === 0) cursor.refuse('has a table with no opcodes');
  const operandCounts = Array.from({ length: firstSpecialOpcode - 1 }, () => cursor.byte());

  // Before version 5, folder 0 is implied and files count from 1.
  const [folders, files] =
    version === 5
      ? [describedEntries({ cursor, sections, addressBytes }), describedEntries({ cursor, sections, addressBytes })]
      : [
          [{ name: compilationFolder, folder: 0 }, ...listedEntries(cursor, false)],
          [undefined, ...listedEntries(cursor, true)],
        ];
  const pathOf = (number: number): string => {
    const file = files[number] ?? cursor.refuse(`has no file ${number}`);
    const folder = folders[file.folder] ?? cursor.refuse(`has no folder ${file.folder}`);
    const path = join(folder.name(), file.name());
    return file.folder === 0 ? path : join(folders[0].name(), path);
  };
  return { addressStep, lineBase, lineRange, firstSpecialOpcode, operandCounts, pathOf };
}

/** A list that an empty name ends. A file's name is followed by its folder, its time and its size. */
function listedEntries(cursor: Cursor, areFiles: boolean): Entry[] {
  const entries: Entry[] = [];
  for (;;) {
    const name = cursor.text();
    if (name === '') return entries;
    if (entries.length === MAX_FILES) cursor.refuse(`has a table of more than ${MAX_FILES} files`);
    const [folder] = areFiles ? [cursor.leb128(), cursor.leb128(), cursor.leb128()] : [0];
    entries.push({ name: () => name, folder });
  }
}

/** A list that first says which fields its entries have. */
function describedEntries(unit: Unit): Entry[] {
  const { cursor } = unit;
  const fields = Array.from({ length: cursor.byte() }, (): [number, Form] => [cursor.leb128(), cursor.leb128()]);
  const length = cursor.leb128();
  if (length > MAX_FILES) cursor.refuse(`has a table of more than ${MAX_FILES} files`);
  return Array.from({ length }, () => {
    const values = new Map(fields.map(([content, form]) => [content, readValue(unit, form)]));
    const [name, folder = 0] = [values.get(PATH_CONTENT), values.get(FOLDER_CONTENT)];
    return typeof name === 'function' && typeof folder === 'number'
      ? { name, folder }
      : cursor.refuse('has a file or folder with no name');
  });
}

/** The program may have been compiled on Windows. */
function join(folder: string, path: string): string {
  return folder === '' || /^([a-z]:)?[/\\]/i.test(path) ? path : `${folder.replace(/\/$/, '')}/${path}`;
}
