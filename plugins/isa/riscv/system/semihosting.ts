/**
 * Semihosting, by which a bare-metal program asks its debugger for a console, files and the time. RISC-V adopts Arm's
 * operations: a0 selects one, and a1 holds its parameter, usually the address of a block of words. Running a host
 * command is refused.
 */
import type { Program } from '../../../contracts/index.js';
import { Register } from '../encoding/names.js';
import { decodeText, encodeIntegers, encodeText } from './bytes.js';
import { Arguments } from './call.js';
import { oneBuffer, read, seek, Whence, write } from './descriptor-calls.js';
import { fail, resultOf } from './errno.js';
import { MEBIBYTE, STACK_BYTES, STACK_GAP_BYTES } from './layout.js';
import { OpenFile, OpenFlag, StandardOutput, type Status } from './open-files.js';
import { remove } from './path-calls.js';
import { NANOSECONDS_PER_SECOND, type Process } from './process.js';
import { MAX_PATH_BYTES } from './user-memory.js';

// prettier-ignore
enum Operation {
  Open = 1, Close, WriteCharacter, WriteString, Write, Read, ReadCharacter, IsError, IsTerminal, Seek,
  Length = 12, TemporaryName, Remove, Rename, Clock, Time, System, Errno,
  CommandLine = 21, HeapInformation, Exit = 24, ExitExtended = 32, Elapsed = 48, TickFrequency,
}

/** `slli x0, x0, 31; ebreak; srai x0, x0, 7`: two instructions that do nothing set this `ebreak` apart. */
const SEQUENCE = encodeIntegers(4, [0x01f01013, 0x00100073, 0x40705013]);
const APPLICATION_EXIT = 0x20026;
/** The heap that is offered, within the RAM that follows a bare-metal image. */
const HEAP_BYTES = 128 * MEBIBYTE;
/** Picolibc's `clock` returns ticks as they are, and its CLOCKS_PER_SEC is a million. */
const TICKS_PER_SECOND = 1_000_000n;
/** For `fopen`'s r, r+, w, w+, a and a+. A mode's number is twice its place here, plus one if it is binary. */
const OPEN_MODES = [
  OpenFlag.ReadOnly,
  OpenFlag.ReadWrite,
  OpenFlag.WriteOnly | OpenFlag.Create | OpenFlag.Truncate,
  OpenFlag.ReadWrite | OpenFlag.Create | OpenFlag.Truncate,
  OpenFlag.WriteOnly | OpenFlag.Create | OpenFlag.Append,
  OpenFlag.ReadWrite | OpenFlag.Create | OpenFlag.Append,
];

function isSequenceAt(bytes: Uint8Array, start: number): boolean {
  return SEQUENCE.every((byte, index) => bytes[start + index] === byte);
}

export function usesSemihosting({ segments }: Program): boolean {
  const rareByte = 2;
  return segments.some(({ bytes, executable }) => {
    for (let at = 0; executable && (at = bytes.indexOf(SEQUENCE[rareByte], at + 1)) >= 0;) {
      if (isSequenceAt(bytes, at - rareByte)) return true;
    }
    return false;
  });
}

/** The file that lists the debugger's extensions: exit codes, and a separate standard error. */
class Features extends OpenFile {
  private readonly bytes = encodeText('SHFB\x03');

  status(): Status {
    return { kind: 'file', path: 'features', sizeBytes: this.bytes.length };
  }

  override peek(length: number, position: number): Uint8Array {
    return this.bytes.subarray(position, position + length);
  }
}

export class Semihosting {
  private errno = 0;

  constructor(private readonly process: Process) {}

  /** Serves the `ebreak` at the guest's pc, if it is a semihosting call. */
  serve(): boolean {
    const { guest, memory } = this.process;
    const around = guest.memory.readBytes((guest.pc - 4) | 0, SEQUENCE.length);
    if (around === undefined || !isSequenceAt(around, 0)) return false;
    const parameter = Number(BigInt.asUintN(guest.xlen, guest.register(Register.A1)));
    const block = new Arguments(guest.xlen, (index) => memory.readIntegers(parameter + index * memory.wordBytes, 1)[0]);
    const result = this.attempt(() => this.perform(Number(guest.register(Register.A0)), parameter, block));
    guest.setRegister(Register.A0, BigInt(result));
    return true;
  }

  /** A failure gives -1, and its cause is kept for the program to ask. */
  private attempt(operation: () => number): number {
    let result = -1;
    const error = resultOf(() => {
      result = operation();
      return 0;
    });
    if (error < 0) this.errno = -error;
    return result;
  }

  private perform(operation: Operation, parameter: number, block: Arguments): number {
    const { process } = this;
    const { files, memory, host, map } = process;
    switch (operation) {
      case Operation.Open:
        return this.open(this.name(block, 0, 2), block.unsigned(1));
      case Operation.Close:
        return files.close(block.int(0));
      case Operation.WriteCharacter:
        host.write(1, memory.read(parameter, 1));
        return 0;
      case Operation.WriteString:
        host.write(1, memory.readString(parameter));
        return 0;
      case Operation.Write:
        return this.transfer(write, block);
      case Operation.Read:
        return this.transfer(read, block);
      case Operation.ReadCharacter:
        return this.readCharacter();
      case Operation.IsError:
        return Number(block.long(0) < 0);
      case Operation.IsTerminal:
        files.get(block.int(0));
        return 0;
      case Operation.Seek:
        seek(process, block.int(0), block.unsigned(1), Whence.Start);
        return 0;
      case Operation.Length:
        return files.get(block.int(0)).status().sizeBytes;
      case Operation.TemporaryName:
        this.writeText(`tmp${block.int(1) & 255}`, block.unsigned(0), block.unsigned(2));
        return 0;
      case Operation.Remove:
        return remove(process, files.absolute(this.name(block, 0, 1)));
      case Operation.Rename:
        files.folder.rename(files.absolute(this.name(block, 0, 1)), files.absolute(this.name(block, 2, 3)));
        return 0;
      case Operation.Clock:
        return Number((process.elapsedNanoseconds * 100n) / NANOSECONDS_PER_SECOND);
      case Operation.Time:
        return Number(process.now / NANOSECONDS_PER_SECOND);
      case Operation.System:
        return fail('EPERM');
      case Operation.Errno:
        return this.errno;
      case Operation.CommandLine: {
        // Picolibc supplies argv[0] itself.
        const length = this.writeText(process.commandArguments.join(' '), block.unsigned(0), block.unsigned(1));
        memory.writeIntegers(parameter + memory.wordBytes, [length]);
        return 0;
      }
      case Operation.HeapInformation: {
        const stackLimit = map.mappingTop + STACK_GAP_BYTES;
        const heapLimit = map.heapStart + HEAP_BYTES;
        // The parameter should lead to a pointer to the answer's place, but picolibc passes that place, cleared.
        const place = block.unsigned(0) || parameter;
        memory.writeIntegers(place, [map.heapStart, heapLimit, stackLimit + STACK_BYTES, stackLimit]);
        return 0;
      }
      case Operation.Exit:
      case Operation.ExitExtended:
        // The plain exit of a 32-bit program has room for its reason alone.
        if (operation === Operation.Exit && memory.wordBytes === 4) {
          return process.exit(parameter === APPLICATION_EXIT ? 0 : 1);
        }
        return process.exit(block.unsigned(0) === APPLICATION_EXIT ? block.int(1) : 1);
      case Operation.Elapsed:
        memory.writeIntegers(parameter, [(process.elapsedNanoseconds * TICKS_PER_SECOND) / NANOSECONDS_PER_SECOND], 8);
        return 0;
      case Operation.TickFrequency:
        return Number(TICKS_PER_SECOND);
      default:
        process.warnOnce(`Semihosting operation ${operation} is not supported, so it fails.`);
        return fail('ENOSYS');
    }
  }

  private open(name: string, mode: number): number {
    const { files, host } = this.process;
    const flags = OPEN_MODES[Math.floor(mode / 2)] ?? fail('EINVAL');
    if (name === ':semihosting-features') return files.add(new Features(OpenFlag.ReadOnly));
    if (name !== ':tt') return files.open(files.absolute(name), flags);
    // The console is standard input if it is read, standard output if written, and standard error if appended to.
    if ((flags & OpenFlag.Create) === 0) return files.add(files.input);
    return files.add(new StandardOutput(host, flags & OpenFlag.Append ? 2 : 1));
  }

  /** Returns how many bytes were not transferred. */
  private transfer(move: typeof read, block: Arguments): number {
    const moved = this.attempt(() => move(this.process, block.int(0), oneBuffer(block)));
    return block.unsigned(2) - Math.max(moved, 0);
  }

  private readCharacter(): number {
    const byte = this.process.files.input.readByte();
    if (byte < 0) {
      this.process.warnOnce(
        "The program read past the end of its input, which picolibc's getchar returns as 255 and not as EOF. " +
          'To see the end, use read(0, ...).',
      );
    }
    return byte;
  }

  private name(block: Arguments, addressIndex: number, lengthIndex: number): string {
    const length = block.unsigned(lengthIndex);
    if (length >= MAX_PATH_BYTES) fail('ENAMETOOLONG');
    return decodeText(this.process.memory.readString(block.unsigned(addressIndex), length));
  }

  /** Returns the length of the text, without its closing zero. */
  private writeText(text: string, address: number, roomBytes: number): number {
    const bytes = encodeText(`${text}\0`);
    if (bytes.length > roomBytes) fail('ERANGE');
    this.process.memory.write(address, bytes);
    return bytes.length - 1;
  }
}
