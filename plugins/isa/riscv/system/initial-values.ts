/** The registers and memory that a user sets before the program starts. */
import { suggest } from '../../../../kernel/errors.js';
import { TagbusError } from '../../../../kernel/index.js';
import type { InitialValue, StartOptions } from '../../../contracts/isa.js';
import type { Program } from '../../../contracts/program.js';
import { FIRST_FLOAT_REGISTER } from '../../../contracts/values.js';
import { REGISTER_NUMBERS } from '../encoding/names.js';
import { decodeExact, encodeDouble, encodeIntegers } from './bytes.js';
import { ADDRESS_LIMIT } from './layout.js';
import type { Process } from './process.js';

interface MemoryValue {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export function setInitialRegisters({ guest, program }: Process, registers: StartOptions['registers']): void {
  for (const [name, value] of registers ?? []) {
    const register = REGISTER_NUMBERS.get(name.toLowerCase().replace(/^r(?=\d)/, 'x'));
    if (register === undefined) {
      refuse(name, `there is no such register.${suggest(name, REGISTER_NUMBERS.keys()) || ' Use x1-x31 or f0-f31.'}`);
    }
    if (register === 0) refuse(name, 'it is always zero. Use another register.');
    const isFloat = register >= FIRST_FLOAT_REGISTER;
    guest.setRegister(register, isFloat ? doubleBits(name, value) : integerBits(program, name, value));
  }
}

function doubleBits(name: string, value: InitialValue): bigint {
  if ('symbol' in value) refuse(name, `it holds a number, and ${value.symbol} is an address. Use an x register.`);
  return decodeExact(encodeDouble('float' in value ? value.float : Number(value.integer)));
}

function integerBits(program: Program, name: string, value: InitialValue): bigint {
  if ('symbol' in value) return BigInt(addressOf(program, name, value.symbol));
  if ('float' in value) {
    refuse(name, `it holds an integer, and ${value.float} was given as a float. Drop the point, or use an f register.`);
  }
  if (!fits(value.integer, program.xlen)) {
    const remedy = program.xlen === 32 ? 'Use a smaller value, or RV64.' : 'Use a smaller value.';
    refuse(name, `${value.integer} does not fit in ${program.xlen} bits. ${remedy}`);
  }
  return value.integer;
}

export function initialMemory(program: Program, memory: StartOptions['memory']): MemoryValue[] {
  return [...(memory ?? [])].map(([place, value]) => {
    const name = `memory at ${place}`;
    const address = typeof place === 'string' ? addressOf(program, name, place) : place;
    const bytes = encodeValue(program, name, value);
    if (!Number.isInteger(address) || address < -(2 ** 31) || address + bytes.length > ADDRESS_LIMIT) {
      refuse(name, 'an address is a whole number that fits in 32 bits.');
    }
    return { address: address >>> 0, bytes };
  });
}

function encodeValue(program: Program, name: string, value: InitialValue): Uint8Array {
  if ('float' in value) return encodeDouble(value.float);
  if ('symbol' in value) return encodeIntegers(program.xlen / 8, [addressOf(program, name, value.symbol)]);
  if (!fits(value.integer, 64)) refuse(name, `${value.integer} does not fit in 64 bits. Use a smaller value.`);
  return encodeIntegers(fits(value.integer, 32) ? 4 : 8, [value.integer]);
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
