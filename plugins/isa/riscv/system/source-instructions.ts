/** What a program's source asks for, whether or not it will be run. An executable has no source, and gives nothing. */
import type { Program } from '../../../contracts/index.js';
import { lengthOf } from '../encoding/identify.js';
import { decodeBits, type DecodedInstruction, FloatMode } from '../execution/decoder.js';
import { decodeUnsigned } from './bytes.js';

export function sourceInstructions({ segments, lines, xlen }: Program): DecodedInstruction[] {
  const text = segments.find(({ executable }) => executable);
  if (text === undefined || lines === undefined) return [];
  return [...lines.keys()].map((pc) => {
    const offset = pc - text.address;
    const bits = decodeUnsigned(text.bytes.subarray(offset, offset + lengthOf(text.bytes[offset])));
    return decodeBits(bits | 0, pc, xlen, FloatMode.On);
  });
}
