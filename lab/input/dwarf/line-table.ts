/**
 * Which source line each address came from. A DWARF line table is a program for a small machine whose registers are an
 * address, a file and a line, and which appends them as a row now and then (DWARF 5, section 6.2). Its rows form
 * sequences of rising addresses. Columns and the marks for debuggers are left out.
 */
import type { DebugSection } from '../../../plugins/contracts/program.js';
import { lastAtOrBelow } from '../search.js';
import { compilationFolders } from './compilation-folders.js';
import type { Cursor } from './cursor.js';
import { type LineHeader, readLineHeader } from './line-header.js';
import { type Inflate, Sections } from './sections.js';

export interface SourceLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

export const MAX_ROWS = 1 << 23;
/** The characters of all the paths that rows refer to. */
const MAX_PATH_CHARACTERS = 1 << 26;
const MAX_LINE = 2 ** 31;

// prettier-ignore
enum Opcode { Extended, Copy, AdvanceAddress, AdvanceLine, SetFile, AddConstantToAddress = 8, AddToAddress }
// prettier-ignore
enum ExtendedOpcode { EndSequence = 1, SetAddress }

/** The rows from `firstRow` up to `endRow` cover the addresses from `start` up to `end`. */
interface Sequence {
  readonly start: number;
  readonly end: number;
  readonly firstRow: number;
  readonly endRow: number;
}

export class LineTable {
  private readonly addresses: number[] = [];
  private readonly lines: number[] = [];
  private readonly files: string[] = [];
  private sequences: Sequence[] = [];
  private pathCharacters = 0;

  /** Throws a `TagbusError` that names the section, if one is damaged or past a limit. */
  constructor(stored: readonly DebugSection[], inflate?: Inflate) {
    const sections = new Sections(stored, inflate);
    let folders: Map<number, string> | undefined;
    for (const all = sections.open('.debug_line'); !all.atEnd;) {
      const { offset } = all;
      const unit = all.takeUnit();
      const folder = (): string => (folders ??= compilationFolders(sections)).get(offset) ?? '';
      // Linkers may pad between tables with zeros.
      if (!unit.atEnd) this.runProgram(unit, readLineHeader(unit, sections, folder));
    }
    // A linker moves the rows of the code that it discards to address 0, where they may lie over real code.
    const lowest = this.sequences.reduce((least, { start }) => (start > 0 ? Math.min(least, start) : least), Infinity);
    this.sequences = this.sequences
      .filter(({ start, end }) => start > 0 || end <= lowest)
      .sort((a, b) => a.start - b.start || a.end - b.end);
  }

  /** `address` is unsigned, and as it was linked. Of several rows for one address, the last counts. */
  find(address: number): SourceLine | undefined {
    const { sequences, addresses, lines, files } = this;
    const sequence = sequences[lastAtOrBelow(address, sequences.length, (index) => sequences[index].start)];
    if (sequence === undefined || address >= sequence.end) return undefined;
    const { firstRow, endRow } = sequence;
    const row = firstRow + lastAtOrBelow(address, endRow - firstRow, (index) => addresses[firstRow + index]);
    // Line 0 marks code that the compiler made for no one line.
    return lines[row] === 0 ? undefined : { file: files[row], line: lines[row] };
  }

  private runProgram(cursor: Cursor, header: LineHeader): void {
    const { addressStep, lineBase, lineRange, firstSpecialOpcode, operandCounts } = header;
    const { addresses, lines, files } = this;
    const pathOf = this.remembering(header, cursor);
    let [address, file, line, firstRow] = [0, 1, 1, addresses.length];
    const addressAdvanceOf = (opcode: number): number =>
      addressStep * Math.floor((opcode - firstSpecialOpcode) / lineRange);
    const appendRow = (): void => {
      if (addresses.length === MAX_ROWS) cursor.refuse(`has more than the limit of ${MAX_ROWS} rows`);
      if (line < 0 || line >= MAX_LINE) cursor.refuse(`gives an address the line ${line}`);
      addresses.push(address);
      lines.push(line);
      files.push(pathOf(file));
    };

    while (!cursor.atEnd) {
      const opcode: Opcode = cursor.byte();
      if (opcode >= firstSpecialOpcode) {
        address += addressAdvanceOf(opcode);
        line += lineBase + ((opcode - firstSpecialOpcode) % lineRange);
        appendRow();
      } else if (opcode === Opcode.Extended) {
        const length = cursor.leb128();
        const operands = cursor.take(length);
        const extended: ExtendedOpcode = operands.byte();
        if (extended === ExtendedOpcode.SetAddress) address = operands.unsigned(Math.min(length - 1, 8));
        if (extended !== ExtendedOpcode.EndSequence) continue;
        const start = addresses[firstRow] ?? address;
        if (start < address) this.sequences.push({ start, end: address, firstRow, endRow: addresses.length });
        [address, file, line, firstRow] = [0, 1, 1, addresses.length];
      } else if (opcode === Opcode.Copy) appendRow();
      else if (opcode === Opcode.AdvanceAddress) address += addressStep * cursor.leb128();
      else if (opcode === Opcode.AdvanceLine) line += cursor.leb128(true);
      else if (opcode === Opcode.SetFile) file = cursor.leb128();
      else if (opcode === Opcode.AddConstantToAddress) address += addressAdvanceOf(255);
      else if (opcode === Opcode.AddToAddress) address += cursor.unsigned(2);
      else for (let left = operandCounts[opcode - 1]; left > 0; left--) cursor.leb128();
    }
    if (firstRow < addresses.length) cursor.refuse('has a table that stops before its end');
  }

  /** Makes each of a table's paths once. */
  private remembering(header: LineHeader, cursor: Cursor): (file: number) => string {
    const paths = new Map<number, string>();
    return (file) => {
      let path = paths.get(file);
      if (path !== undefined) return path;
      paths.set(file, (path = header.pathOf(file)));
      this.pathCharacters += path.length;
      return this.pathCharacters <= MAX_PATH_CHARACTERS ? path : cursor.refuse('has more paths than fit the limit');
    };
  }
}
