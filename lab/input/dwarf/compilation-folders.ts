/**
 * Before DWARF 5, a line table does not name the folder in which the compiler ran. That is an attribute of the first
 * entry of its compilation unit, which is all that is read of .debug_info.
 */
import type { Cursor } from './cursor.js';
import { type Form, readValue } from './forms.js';
import type { Sections } from './sections.js';

const LINE_TABLE_ATTRIBUTE = 0x10;
const FOLDER_ATTRIBUTE = 0x1b;
const IMPLICIT_CONSTANT_FORM = 0x21;
/** Compilers describe the first entry first, or last of a few hundred. */
const MAX_ABBREVIATION_BYTES = 1 << 16;

/** By the offset of the line table in .debug_line. */
export function compilationFolders(sections: Sections): Map<number, string> {
  const folders = new Map<number, string>();
  for (const all = sections.open('.debug_info'); !all.atEnd;) {
    const cursor = all.takeUnit();
    if (cursor.atEnd || cursor.unsigned(2) >= 5) continue;
    const abbreviations = sections.open('.debug_abbrev', cursor.unsigned(cursor.offsetBytes));
    const unit = { cursor, sections, addressBytes: cursor.byte() };
    const attributes = attributesOf(cursor.leb128(), abbreviations);
    const values = new Map(attributes.map(([attribute, form]) => [attribute, readValue(unit, form)]));
    const [table, folder] = [values.get(LINE_TABLE_ATTRIBUTE), values.get(FOLDER_ATTRIBUTE)];
    if (typeof table === 'number' && typeof folder === 'function') folders.set(table, folder());
  }
  return folders;
}

/** An entry opens with a code, whose abbreviation lists its attributes and their forms. */
function attributesOf(code: number, abbreviations: Cursor): [attribute: number, form: Form][] {
  const end = abbreviations.offset + MAX_ABBREVIATION_BYTES;
  const next = (): number =>
    abbreviations.offset < end ? abbreviations.leb128() : abbreviations.refuse(`lacks abbreviation ${code}`);
  for (;;) {
    // The code is followed by the entry's tag, and by whether it has children.
    const [found] = [next(), next(), next()];
    const attributes: [number, Form][] = [];
    for (let attribute = next(), form = next(); attribute !== 0; attribute = next(), form = next()) {
      if (form === IMPLICIT_CONSTANT_FORM) next();
      else attributes.push([attribute, form]);
    }
    if (found === code) return attributes;
  }
}
