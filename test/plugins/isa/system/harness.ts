import { Register, REGISTER_NUMBERS } from '../../../../plugins/isa/riscv/encoding/names.js';
import { riscvInstructionSet } from '../../../../plugins/isa/riscv/index.js';

/** Starts a program on a host that records what it is given. Standard input arrives three bytes at a time. */
export function start(program, { input = '', files = undefined, ...options } = {}) {
  const written = { 1: [], 2: [] };
  const warnings = [];
  let unread = Buffer.from(input);
  const host = {
    files,
    write: (stream, bytes) => written[stream].push(Buffer.from(bytes)),
    warn: (message) => warnings.push(message),
    read(length) {
      const bytes = unread.subarray(0, Math.min(length, 3));
      unread = unread.subarray(bytes.length);
      return bytes;
    },
  };
  const hart = riscvInstructionSet.start(program, { host, ...options });
  const bytes = (address, length) => Buffer.from(hart.memory.readBytes(address | 0, length));
  const wordBytes = program.xlen / 8;
  return {
    hart,
    warnings,
    bytes,
    stdout: () => Buffer.concat(written[1]).toString(),
    stderr: () => Buffer.concat(written[2]).toString(),
    register: (name) => Number(hart.values.signed[REGISTER_NUMBERS.get(name)]),
    double: (name) => hart.values.doubles[REGISTER_NUMBERS.get(name)],
    text: (address) => String.fromCharCode(...takeString(hart, address)),
    words: (address, count, width = wordBytes) =>
      Array.from({ length: count }, (_, index) => {
        const word = bytes(address + index * width, width);
        return width === 4 ? word.readInt32LE() : Number(word.readBigInt64LE());
      }),
  };
}

function* takeString(hart, address) {
  for (let byte; (byte = hart.memory.readBytes(address++, 1)[0]) !== 0;) yield byte;
}

export function assemble(source, xlen = 32) {
  return riscvInstructionSet.assemble(source, { name: 'test.s', xlen });
}

export function run(program, options = {}) {
  const guest = start(typeof program === 'string' ? assemble(program, options.xlen) : program, options);
  guest.hart.run(5_000_000);
  return guest;
}

export const TEXT = 0x10000;
export const DATA = 0x20000;
const [ECALL, EBREAK, BEFORE_SEMIHOSTING, AFTER_SEMIHOSTING] = [0x73, 0x100073, 0x1f01013, 0x40705013];

export function segment(address, words, sizeBytes, access) {
  const bytes = new Uint8Array(Uint32Array.from(words).buffer);
  return { address: address | 0, bytes, sizeBytes, writable: access.includes('w'), executable: access.includes('x') };
}

/** What the loader gives for a Linux executable with two pages of data. */
export function executable(xlen, changes = {}) {
  return {
    name: 'some/folder/guest',
    origin: 'elf',
    xlen,
    entry: TEXT,
    segments: [segment(TEXT, [ECALL], 4, 'x'), segment(DATA, [], 0x2000, 'w')],
    symbols: new Map(),
    programHeaders: { address: TEXT, count: 2, entryBytes: 56 },
    ...changes,
  };
}

/**
 * A guest whose calls the test makes one at a time. A string or an array of words among the arguments is put in the
 * second page of data, and its address is passed.
 */
function caller(program, options, pc, registersFor) {
  const guest = start(program, options);
  const { hart } = guest;
  let free;
  const place = (argument) => {
    if (typeof argument === 'number') return BigInt(argument);
    const Words = program.xlen === 32 ? Int32Array : BigInt64Array;
    const bytes = Array.isArray(argument)
      ? new Uint8Array(Words.from(argument.map(place), program.xlen === 32 ? Number : BigInt).buffer)
      : Buffer.from(`${argument}\0`);
    hart.memory.writeBytes((free -= bytes.length), bytes);
    return BigInt(free);
  };
  const call = (number, ...args) => {
    free = DATA + 0x2000;
    hart.values.signed.fill(0n, Register.A0, Register.A7);
    for (const [register, value] of registersFor(number, args)) hart.setRegister(register, place(value));
    hart.pc = pc;
    hart.step();
    return guest.register('a0');
  };
  return { ...guest, call };
}

export function linuxGuest(xlen, options = {}, changes = {}) {
  return caller(executable(xlen, changes), options, TEXT, (number, args) => [
    [Register.A7, number],
    ...args.map((value, index) => [Register.A0 + index, value]),
  ]);
}

export function semihostingGuest(xlen, options = {}) {
  const segments = [segment(TEXT, [BEFORE_SEMIHOSTING, EBREAK, AFTER_SEMIHOSTING], 12, 'x')];
  return caller(executable(xlen, { segments }), options, TEXT + 4, (operation, [parameter = 0]) => [
    [Register.A0, operation],
    [Register.A1, parameter],
  ]);
}
