/** The encodings of an attribute's value (DWARF Debugging Information Format, Version 5, section 7.5.6). */
import type { Cursor } from './cursor.js';
import type { Sections } from './sections.js';

// prettier-ignore
export enum Form {
  Address = 0x01, Block2 = 0x03, Block4, Data2, Data4, Data8, String, Block, Block1, Data1, Flag, SignedData,
  StringPointer, UnsignedData, SectionOffset = 0x17, Expression, FlagPresent, Data16 = 0x1e, LineStringPointer,
  SplitAddressIndex = 0x1f01, SplitStringIndex, SharedReference = 0x1f20, SharedStringPointer,
}

export interface Unit {
  readonly cursor: Cursor;
  readonly sections: Sections;
  readonly addressBytes: number;
}

/**
 * Moves past a value of a form that the head of a line table or a compilation unit may use. A string is given as a
 * function that reads it, since most are never wanted.
 */
export function readValue({ cursor, sections, addressBytes }: Unit, form: Form): number | (() => string) {
  const inSection = (name: string, offset: number) => (): string => sections.open(name, offset).text();
  // prettier-ignore
  switch (form) {
    case Form.FlagPresent: return 1;
    case Form.Data1: case Form.Flag: return cursor.byte();
    case Form.Data2: return cursor.unsigned(2);
    case Form.Data4: return cursor.unsigned(4);
    case Form.Data8: return cursor.unsigned(8);
    case Form.Data16: return cursor.unsigned(16);
    case Form.Address: return cursor.unsigned(addressBytes);
    case Form.SignedData: return cursor.leb128(true);
    case Form.UnsignedData: case Form.SplitAddressIndex: case Form.SplitStringIndex: return cursor.leb128();
    case Form.SectionOffset: case Form.SharedReference: case Form.SharedStringPointer:
      return cursor.unsigned(cursor.offsetBytes);
    case Form.Block1: return cursor.skip(cursor.byte());
    case Form.Block2: return cursor.skip(cursor.unsigned(2));
    case Form.Block4: return cursor.skip(cursor.unsigned(4));
    case Form.Block: case Form.Expression: return cursor.skip(cursor.leb128());
    case Form.String: {
      const { offset } = cursor;
      cursor.textBytes();
      return inSection(cursor.section, offset);
    }
    case Form.StringPointer: return inSection('.debug_str', cursor.unsigned(cursor.offsetBytes));
    case Form.LineStringPointer: return inSection('.debug_line_str', cursor.unsigned(cursor.offsetBytes));
    default: return cursor.refuse(`has a value of the unknown form ${form}`);
  }
}
