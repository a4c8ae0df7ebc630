/** Holds the first values that a user gave without a width against the widths that the program's source reads. */
import { FIRST_FLOAT_REGISTER, type InitialValue, OperationClass, Route } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import type { DecodedInstruction } from '../execution/decoder.js';
import { decodeExact } from './bytes.js';
import type { Process } from './process.js';
import { sourceInstructions } from './source-instructions.js';

export interface MemoryValue {
  /** As the user wrote them. */
  readonly place: number | string;
  readonly value: InitialValue;
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Where no instruction reads the register, the precision of the whole program decides. */
export function isReadAsSingle(instructions: readonly DecodedInstruction[], register: number): boolean {
  const sourcesOf = ({ source1, source2, source3 }: DecodedInstruction): number[] => [source1, source2, source3];
  const readers = instructions.filter((each) => sourcesOf(each).includes(register));
  if (readers.length > 0) return readers.every(readsSingles);
  const floating = instructions.filter(
    (each) => Math.max(each.destination, ...sourcesOf(each)) >= FIRST_FLOAT_REGISTER,
  );
  return floating.length > 0 && floating.every((each) => readsSingles(each) && !each.isDouble);
}

function readsSingles({ operation, accessBytes, isDouble }: DecodedInstruction): boolean {
  if (accessBytes > 0) return accessBytes === 4;
  // A conversion between the formats is named for its result.
  return operation === Operation.FloatFromOtherFormat ? isDouble : !isDouble;
}

/** Warns of the first value that no load in the program would read as it was meant. Call it once all are written. */
export function warnOfMisreadMemory(process: Process, values: readonly MemoryValue[]): void {
  const plain = values.filter(({ value }) => value.sizeBytes === undefined);
  if (plain.length === 0) return;
  const loads = sourceInstructions(process.program).filter(
    ({ route, accessBytes }) => accessBytes > 0 && route !== Route.Store,
  );
  if (loads.length === 0) return;
  const widths = [...new Set(loads.map(({ accessBytes }) => accessBytes))];
  const loadsOnlyFloats = loads.every(({ operationClass }) => operationClass === OperationClass.FloatLoad);
  const widest = Math.max(...widths);

  const betterType = ({ value, address, bytes }: MemoryValue): string | undefined => {
    if ('symbol' in value || bytes.every((byte) => byte === 0)) return undefined;
    if ('float' in value) return widest === 4 ? 'single' : undefined;
    // A large integer may well be the bits of a float, and one too large for a load may be meant for several.
    if (loadsOnlyFloats) return isWithin(value.integer, 23) ? (widest === 8 ? 'double' : 'single') : undefined;
    if (widest < 4) return isWithin(value.integer, 8 * widest) ? (widest === 2 ? 'half' : 'byte') : undefined;
    if (Math.min(...widths) <= bytes.length) return undefined;
    const read = process.guest.memory.readBytes(address | 0, 8);
    return read && BigInt.asIntN(64, decodeExact(read)) !== value.integer ? 'dword' : undefined;
  };

  for (const each of plain) {
    const type = betterType(each);
    const { place, value, bytes } = each;
    if (type === undefined || 'symbol' in value) continue;
    const [number, kind] = 'float' in value ? [value.float, 'double'] : [value.integer, 'integer'];
    const stored = `Memory at ${place} is set to ${number} as ${bytes.length === 8 ? 'an 8' : 'a 4'}-byte ${kind}`;
    return process.warnOnce(
      `${stored}, but ${process.program.name} has no load of one. Write {${type}: ${number}}, and give any others a type too.`,
    );
  }
}

function isWithin(value: bigint, bits: number): boolean {
  return (value < 0n ? -value : value) >> BigInt(bits) === 0n;
}
