/** Protobuf's encoding, for the records that are too frequent to build as messages. Each writer returns where it ended. */

/** The largest number that a varint holds in one byte. */
export const ONE_BYTE = 0x7f;

/** The room to leave for `frame`: the record's length, its tag and the length of the message in it. */
export const FRAME_BYTES = 3;

/** Fills in the two bytes left before a packed list, or takes them back if it is empty. */
export function closeList(bytes: Uint8Array, start: number, end: number, tag: number): number {
  const length = end - start - 2;
  if (length === 0) return start;
  bytes[start] = tag;
  if (length > ONE_BYTE) return closeLongList(bytes, start, length);
  bytes[start + 1] = length;
  return end;
}

/**
 * Moves a list up to make room for a length of two bytes, which is the most that any needs.
 * @cold
 */
function closeLongList(bytes: Uint8Array, start: number, length: number): number {
  bytes.copyWithin(start + 3, start + 2, start + 2 + length);
  return varint(bytes, start + 1, length) + length;
}

/** Completes a delimited `Record` whose one message, of the kind `tag`, runs from `start + FRAME_BYTES` to `end`. */
export function frame(bytes: Uint8Array, start: number, end: number, tag: number): number {
  const length = end - start - FRAME_BYTES;
  if (length + 2 > ONE_BYTE) return frameLong(bytes, start, length, tag);
  bytes[start] = length + 2;
  bytes[start + 1] = tag;
  bytes[start + 2] = length;
  return end;
}

/**
 * Moves a message up to make room for lengths of more than a byte.
 * @cold
 */
function frameLong(bytes: Uint8Array, start: number, length: number, tag: number): number {
  const message = bytes.slice(start + FRAME_BYTES, start + FRAME_BYTES + length);
  const recordLength = length + (length > ONE_BYTE ? 3 : 2);
  const body = field(bytes, varint(bytes, start, recordLength), tag, length);
  bytes.set(message, body);
  return body + length;
}

/** A field whose value is 0 is left out. */
export function field(bytes: Uint8Array, at: number, tag: number, value: number): number {
  if (value === 0) return at;
  bytes[at] = tag;
  bytes[at + 1] = value;
  return value > ONE_BYTE ? longVarint(bytes, at + 1, value) : at + 2;
}

/** A Boolean field that is true. */
export function flag(bytes: Uint8Array, at: number, tag: number): number {
  bytes[at] = tag;
  bytes[at + 1] = 1;
  return at + 2;
}

/** Interleaves signs, so that small negative numbers are short too: 0, -1, 1, -2 become 0, 1, 2, 3. */
export function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

/** Seven bits to a byte, lowest first; the top bit says that more follow. */
export function varint(bytes: Uint8Array, at: number, value: number): number {
  if (value > ONE_BYTE) return longVarint(bytes, at, value);
  bytes[at] = value;
  return at + 1;
}

function longVarint(bytes: Uint8Array, at: number, value: number): number {
  // A shift is faster than a division, but would cut a larger value to 32 bits.
  for (; value >= 2 ** 31; value = Math.floor(value / 128)) bytes[at++] = (value & ONE_BYTE) | 0x80;
  for (; value > ONE_BYTE; value >>= 7) bytes[at++] = (value & ONE_BYTE) | 0x80;
  bytes[at] = value;
  return at + 1;
}
