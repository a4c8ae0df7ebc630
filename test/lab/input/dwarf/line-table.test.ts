/** Tables are written here from the standard. test/external/source-lines.test.ts has those of real compilers. */
import { deflateSync } from 'node:zlib';
import { unzlibSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { FROM_NODE } from '../../../../lab/host/environment.js';
import { LineTable, MAX_ROWS } from '../../../../lab/input/dwarf/line-table.js';
import { MAX_SECTION_BYTES } from '../../../../lab/input/dwarf/sections.js';
import { SourcePlaces } from '../../../../lab/input/source-places.js';
import { fuzz } from '../../../support/fuzz.js';

const { inflate } = FROM_NODE;
const text = (string) => [...Buffer.from(string), 0];
const word = (value) => [...new Uint8Array(Uint32Array.of(value).buffer)];
const sized = (bytes) => [...word(bytes.length), ...bytes];

/** Line base -3, line range 12 and 13 as the first special opcode: those of the standard's example in section 6.2.5.1. */
const ENCODING = [1, 1, 1, 0xfd, 12, 13, ...[0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1]];
const special = (address, line) => line + 3 + 12 * address + 13;
const setAddress = (address) => [0, 5, 2, ...word(address)];
const END = [0, 1, 1];

const PROGRAM = [
  ...setAddress(0x1000),
  special(0, 2), // 0x1000: line 3
  special(4, 1), // 0x1004: line 4, which the next row overrides
  ...[3, 0xc4, 0, 1], // 0x1004: 68 lines on
  ...[4, 2, 5, 9, 8, 3, 0x40, 1], // The header, column 9, 20 bytes on and 64 lines back. 0x1018: line 8
  ...[9, 0, 1, 3, 0x78, 1], // 0x1118: line 0
  ...[2, 4, ...END],
  ...[...setAddress(0x800), 1, 2, 2, ...END],
];

const version4 = (program = PROGRAM) =>
  sized([
    ...[4, 0],
    ...sized([...ENCODING, ...text('include'), 0, ...text('a.c'), 0, 0, 0, ...text('a.h'), 1, 0, 0, 0]),
    ...program,
  ]);

const VERSION_5 = sized([
  ...[5, 0, 4, 0],
  ...sized([
    ...ENCODING,
    ...[1, 1, 0x1f, 2, ...word(0), ...word(6)],
    ...[2, 1, 0x08, 2, 0x0b, 3, ...text('a.c'), 0, ...text('a.c'), 0, ...text('a.h'), 1],
  ]),
  ...PROGRAM,
]);

const section = (name, bytes, compression = undefined) => ({ name, bytes: Uint8Array.from(bytes), compression });
const OTHERS = [
  section('.debug_line_str', [...text('/home'), ...text('include')]),
  section('.debug_abbrev', [2, 0x24, 0, 3, 8, 0, 0, 1, 0x11, 1, 0x13, 0x0b, 0x1b, 0x08, 0x10, 0x17, 0, 0, 0]),
  section('.debug_info', sized([4, 0, ...word(0), 4, 1, 12, ...text('/home'), ...word(0)])),
];
const sectionsWith = (bytes, compression = undefined) => [section('.debug_line', bytes, compression), ...OTHERS];
const zlib = { method: 'zlib', sizeBytes: VERSION_5.length };
const DEFLATED = deflateSync(Uint8Array.from(VERSION_5));
/** A Zstandard frame of one segment, whose only block is not compressed (RFC 8878). */
const ZSTD = [
  ...word(0xfd2fb528),
  0x20,
  VERSION_5.length,
  ...word((VERSION_5.length << 3) | 1).slice(0, 3),
  ...VERSION_5,
];

test.each([
  ['version 4', sectionsWith(version4())],
  ['version 5', sectionsWith(VERSION_5)],
  ['zlib', sectionsWith(DEFLATED, zlib)],
  ['zstd', sectionsWith(ZSTD, { ...zlib, method: 'zstd' })],
])('%s: an address has the last row at or below it, within its sequence', (_, sections) => {
  const table = new LineTable(sections, inflate);
  const found = [0x7ff, 0x801, 0x802, 0x1000, 0x1003, 0x1004, 0x1017, 0x1018, 0x1117, 0x1118, 0x111c].map((address) =>
    Object.values(table.find(address) ?? []).join(':'),
  );
  const [c, h] = ['/home/a.c', '/home/include/a.h'];
  expect(found).toEqual(['', `${c}:1`, '', `${c}:3`, `${c}:3`, `${c}:72`, `${c}:72`, `${h}:8`, `${h}:8`, '', '']);
});

test('the rows of discarded code, which lie at address 0, give no line to real code', () => {
  const table = new LineTable(sectionsWith(version4([...PROGRAM, ...setAddress(0), 1, 9, 0, 0x20, ...END])));
  expect([table.find(0x400), table.find(0x1000)?.line]).toEqual([undefined, 3]);
});

describe('a table that cannot be read', () => {
  const programWith = (sections) => ({
    name: 'a.out',
    symbols: new Map([['main', 0x1000]]),
    segments: [{ address: 0x1000, sizeBytes: 0x200 }],
    debugInformation: { sections, loadBias: 0 },
  });

  test.each([
    ['is cut short', sectionsWith(VERSION_5.slice(0, -1))],
    ['stops before its end', sectionsWith(version4(PROGRAM.slice(0, -3)))],
    ['version 6', sectionsWith(VERSION_5.with(4, 6))],
    ['no file 7', sectionsWith(version4([4, 7, 1, ...END]))],
    ['cannot be decompressed', sectionsWith(DEFLATED.subarray(0, 20), zlib)],
    ['neither zlib nor zstd', sectionsWith(DEFLATED, { ...zlib, method: 'unknown' })],
    ['limit of 256 MiB', sectionsWith(DEFLATED, { ...zlib, sizeBytes: MAX_SECTION_BYTES + 1 })],
  ])('gives one warning, "%s", and symbols but no lines', (cause, sections) => {
    const warnings = [];
    const places = new SourcePlaces(programWith(sections), (warning) => warnings.push(warning), inflate);
    places.functionSpans();
    expect(warnings).toEqual([]);
    for (const address of [0x1000, 0x1004]) expect(places.at(address)).toMatchObject({ function: 'main', line: 0 });
    expect(warnings).toEqual([expect.stringMatching(new RegExp(`^The source lines of a.out .*debug_line .*${cause}`))]);
  });

  test('may have too many rows', () => {
    const head = version4([]);
    const bytes = Buffer.alloc(head.length + MAX_ROWS + 1, special(1, 0));
    bytes.set(head);
    bytes.writeUInt32LE(bytes.length - 4);
    expect(() => new LineTable([{ name: '.debug_line', bytes }, ...OTHERS])).toThrow(`limit of ${MAX_ROWS} rows`);
  });
});

test('damage to any section is read or explained', () => {
  const read = (sections) => new LineTable(sections, inflate).find(0x1004);
  fuzz([Buffer.from(version4()), Buffer.from(VERSION_5)], 1500, (bytes) => read(sectionsWith(bytes)));
  // The pages' inflater reads no checksum, and so lets damage through to the table.
  const inPages = (bytes, sizeBytes) => unzlibSync(bytes, { out: new Uint8Array(sizeBytes) });
  fuzz([DEFLATED], 300, (bytes) => new LineTable(sectionsWith(bytes, zlib), inPages));
  fuzz([Buffer.from(ZSTD)], 300, (bytes) => read(sectionsWith(bytes, { ...zlib, method: 'zstd' })));
  for (const [index, { name, bytes }] of OTHERS.entries()) {
    const table = section('.debug_line', index === 0 ? VERSION_5 : version4());
    fuzz([bytes], 300, (damaged) => read([table, ...OTHERS.with(index, section(name, damaged))]));
  }
});
