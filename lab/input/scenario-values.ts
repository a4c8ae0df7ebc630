/** Reads the values that a scenario's `init` gives to registers and memory, and checks the registers that it names. */
import { isMapping, quote, suggestOrList, TagbusError } from '../../kernel/index.js';
import type { InitialValue, InstructionSet, StartOptions } from '../../plugins/contracts/index.js';
import { within, withNumbers } from './files.js';

/** As YAML gives them, with integers as `bigint`. */
export interface WrittenValues {
  readonly init?: Record<string, unknown> | null;
  readonly expect?: Record<string, unknown> | null;
}

// prettier-ignore
const INTEGER_SIZES = new Map<string, 1 | 2 | 4 | 8>([['byte', 1], ['half', 2], ['word', 4], ['dword', 8]]);
// prettier-ignore
const FLOAT_SIZES = new Map<string, 4 | 8>([['single', 4], ['double', 8]]);

export const VALUE_TYPES = [...INTEGER_SIZES.keys(), ...FLOAT_SIZES.keys()];

export function readValues(
  { init, expect }: WrittenValues,
  instructionSet: InstructionSet,
): Pick<StartOptions, 'registers' | 'memory'> {
  const { mem: given, ...registers } = init ?? {};
  const mem = given ?? {};
  if (!isMapping(mem))
    throw new TagbusError(`init.mem must be a mapping from addresses to values, not ${quote(withNumbers(mem))}.`);
  for (const name of Object.keys(registers))
    within(`init.${name}`, () => instructionSet.resolveRegister(name, 'write'));
  for (const [machine, expected] of Object.entries(expect ?? {})) {
    if (!isMapping(expected) || !isMapping(expected.registers)) continue;
    for (const name of Object.keys(expected.registers))
      within(`expect.${machine}.registers.${name}`, () => instructionSet.resolveRegister(name, 'read'));
  }
  return {
    registers: new Map(Object.entries(registers).map(([name, value]) => [name, initialValue(value, `init.${name}`)])),
    memory: new Map(
      Object.entries(mem).map(([place, value]) => [addressOrSymbol(place), initialValue(value, `init.mem.${place}`)]),
    ),
  };
}

/** Reads an integer that YAML left as text: a key, one in quotes, or a negative one in hexadecimal. */
function integerIn(text: string): bigint | undefined {
  const match = /^([-+]?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text);
  return match === null ? undefined : (match[1] === '-' ? -1n : 1n) * BigInt(match[2]);
}

function addressOrSymbol(place: string): number | string {
  if (!/^-?\d/.test(place)) return place;
  const address = integerIn(place);
  if (address === undefined)
    throw new TagbusError(`init.mem: ${quote(place)} is neither a whole address, such as 1024 or 0x400, nor a symbol.`);
  return Number(address);
}

function initialValue(value: unknown, path: string): InitialValue {
  if (!isMapping(value)) return plainValue(value, path);
  const [type, ...others] = Object.keys(value);
  if (type === undefined || others.length > 0)
    throw new TagbusError(`${path} must have one type, as in {single: 1.5}, not ${quote(withNumbers(value))}.`);
  const [where, integerSize, floatSize] = [`${path}.${type}`, INTEGER_SIZES.get(type), FLOAT_SIZES.get(type)];
  if (integerSize === undefined && floatSize === undefined)
    throw new TagbusError(`${where}: there is no such type.${suggestOrList(type, VALUE_TYPES)}`);
  const plain = plainValue(value[type], where);
  if (integerSize !== undefined) {
    if ('float' in plain)
      throw new TagbusError(`${where} must be an integer or a symbol. For a float, use single or double.`);
    return { ...plain, sizeBytes: integerSize };
  }
  if ('symbol' in plain) throw new TagbusError(`${where} must be a number, not ${quote(plain.symbol)}.`);
  return { float: 'float' in plain ? plain.float : Number(plain.integer), sizeBytes: floatSize };
}

function plainValue(value: unknown, path: string): InitialValue {
  if (typeof value === 'bigint') return { integer: value };
  if (typeof value === 'number') return { float: value };
  if (typeof value === 'string') {
    const integer = integerIn(value);
    if (integer !== undefined) return { integer };
    return /^[-+]?\d+\.\d*(e[-+]?\d+)?$/i.test(value) ? { float: Number(value) } : { symbol: value };
  }
  throw new TagbusError(`${path} must be an integer, a float or a symbol, not ${quote(withNumbers(value))}.`);
}
