/** The registers and memory that a user sets before the program starts. */
import { suggest, TagbusError } from '../../../../kernel/index.js';
import { FIRST_FLOAT_REGISTER, type InitialValue, type Program, type StartOptions } from '../../../contracts/index.js';
import { REGISTER_NUMBERS } from '../encoding/names.js';
import type { DecodedInstruction } from '../execution/decoder.js';
import { decodeExact, encodeDouble, encodeIntegers, encodeSingle } from './bytes.js';
import { ADDRESS_LIMIT } from './layout.js';
import type { Process } from './process.js';
import { sourceInstructions } from './source-instructions.js';
import { isReadAsSingle, type MemoryValue } from './value-widths.js';

/** The upper half of a floating-point register that holds a single. */
const NAN_BOX = 0xffffffffn << 32n;

/** A user may write a name in either case, and `R1` for `x1`. */
export function registerNamed(name: string, use: 'read' | 'write'): number {
  const register = REGISTER_NUMBERS.get(name.toLowerCase().replace(/^r(?=\d)/, 'x'));
  if (register === undefined) {
    const hint = /^[rxf]\d+$/i.test(name) ? '' : suggest(name, REGISTER_NUMBERS.keys());
    throw new TagbusError(`there is no such register.${hint || ' Use x1-x31, R1-R31, f0-f31 or an ABI name.'}`);
  }
  if (register === 0 && use === 'write') throw new TagbusError('it is always zero. Use another register.');
  return register;
}

export function setInitialRegisters({ guest, program }: Process, registers: StartOptions['registers']): void {
  let instructions: DecodedInstruction[] | undefined;
  for (const [name, value] of registers ?? []) {
    const register = registerToSet(name);
    if (register < FIRST_FLOAT_REGISTER) {
      guest.setRegister(register, integerBits(program, name, value));
    } else {
      instructions ??= sourceInstructions(program);
      guest.setRegister(register, floatBits(name, value, isReadAsSingle(instructions, register)));
    }
  }
}

function registerToSet(name: string): number {
  try {
    return registerNamed(name, 'write');
  } catch (error) {
    if (error instanceof TagbusError) refuse(name, error.message);
    throw error;
  }
}

/** A plain integer means that number, and a word or a double word means those bits. */
function floatBits(name: string, value: InitialValue, prefersSingle: boolean): bigint {
  if ('symbol' in value) refuse(name, `it holds a number, and ${value.symbol} is an address. Use an x register.`);
  const { sizeBytes = prefersSingle ? 4 : 8 } = value;
  if (sizeBytes < 4) refuse(name, 'it holds 32 or 64 bits. Use single, double, word or dword.');
  const bytes =
    'integer' in value && value.sizeBytes !== undefined
      ? integerBytes(name, value.integer, sizeBytes)
      : floatBytes(name, 'float' in value ? value.float : Number(value.integer), sizeBytes);
  return decodeExact(bytes) | (sizeBytes === 4 ? NAN_BOX : 0n);
}

function integerBits(program: Program, name: string, value: InitialValue): bigint {
  if ('float' in value) {
    const remedy = value.sizeBytes === undefined ? 'Drop the point, or use an f register.' : 'Use an f register.';
    refuse(name, `it holds an integer, and ${value.float} was given as a float. ${remedy}`);
  }
  const integer = 'symbol' in value ? BigInt(addressOf(program, name, value.symbol)) : value.integer;
  const bits = Math.min(program.xlen, 8 * (value.sizeBytes ?? 8));
  if (!fits(integer, bits)) {
    const remedy = bits === 32 && value.sizeBytes !== 4 ? 'Use a smaller value, or RV64.' : 'Use a smaller value.';
    refuse(name, `${integer} does not fit in ${bits} bits. ${remedy}`);
  }
  return integer;
}

export function initialMemory(program: Program, memory: StartOptions['memory']): MemoryValue[] {
  return [...(memory ?? [])].map(([place, value]) => {
    const name = `memory at ${place}`;
    const address = typeof place === 'string' ? addressOf(program, name, place) : place;
    const bytes = encodeValue(program, name, value);
    if (!Number.isInteger(address) || address < -(2 ** 31) || address + bytes.length > ADDRESS_LIMIT) {
      refuse(name, 'an address is a whole number that fits in 32 bits.');
    }
    return { place, value, address: address >>> 0, bytes };
  });
}

function encodeValue(program: Program, name: string, value: InitialValue): Uint8Array {
  if ('float' in value) return floatBytes(name, value.float, value.sizeBytes ?? 8);
  if ('symbol' in value)
    return integerBytes(name, BigInt(addressOf(program, name, value.symbol)), value.sizeBytes ?? program.xlen / 8);
  return integerBytes(name, value.integer, value.sizeBytes ?? (fits(value.integer, 32) ? 4 : 8));
}

function integerBytes(name: string, value: bigint, sizeBytes: number): Uint8Array {
  if (!fits(value, 8 * sizeBytes)) refuse(name, `${value} does not fit in ${8 * sizeBytes} bits. Use a smaller value.`);
  return encodeIntegers(sizeBytes, [value]);
}

function floatBytes(name: string, value: number, sizeBytes: number): Uint8Array {
  if (sizeBytes === 8) return encodeDouble(value);
  if (Number.isFinite(value) && !Number.isFinite(Math.fround(value)))
    refuse(name, `${value} is too large for a single. Use a smaller value, or {double: ${value}}.`);
  return encodeSingle(value);
}

export function writeInitialMemory({ guest, program }: Process, values: readonly MemoryValue[]): void {
  for (const { address, bytes } of values) {
    if (guest.memory.writeBytes(address | 0, bytes)) continue;
    refuse(`memory at 0x${address.toString(16)}`, `${program.name} has none there. Use an address in its data.`);
  }
}

function addressOf({ symbols, name: programName }: Program, name: string, symbol: string): number {
  const address = symbols.get(symbol);
  if (address === undefined) refuse(name, `${programName} has no symbol ${symbol}.${suggest(symbol, symbols.keys())}`);
  return address >>> 0;
}

/** As a signed number or as an unsigned one. */
function fits(value: bigint, bits: number): boolean {
  return BigInt.asIntN(bits, value) === value || BigInt.asUintN(bits, value) === value;
}

function refuse(name: string, reason: string): never {
  throw new TagbusError(`Cannot set ${name}: ${reason}`);
}
