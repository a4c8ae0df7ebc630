/**
 * Berkeley's host-target interface, which test programs use. The guest writes a command to the 64-bit word `tohost`:
 * a device in the top byte, an operation in the next, and a payload. The host clears it and answers in `fromhost`.
 * Device 0 ends the program or makes a system call for it, and device 1 is the console.
 */
import { type Address, Route } from '../../../contracts/index.js';
import { lengthOf } from '../encoding/identify.js';
import { decodeBits, FloatMode } from '../execution/decoder.js';
import { decodeUnsigned } from './bytes.js';
import { Arguments, type CallTable } from './call.js';
import { DESCRIPTOR_CALLS } from './descriptor-calls.js';
import { resultOf } from './errno.js';
import type { Process } from './process.js';
import { Signal } from './signals.js';
import { callLinux, CallNumber } from './system-calls.js';

/** The top 16 bits of a command. */
// prettier-ignore
enum Command { System = 0x0000, ReadCharacter = 0x0100, WriteCharacter = 0x0101, NegativeExit = 0xffff }

const PAYLOAD_BITS = 48;
const CHARACTER_READY = 0x100;
/** How many instructions may lie between the two stores of one command. */
const LOOK_AHEAD = 12;

interface Port {
  readonly address: number;
  readonly sizeBytes: number;
}

export class HostTargetInterface {
  private readonly fromHost: Port | undefined;
  private readonly proxiedCalls: CallTable = {
    [CallNumber.Read]: DESCRIPTOR_CALLS[CallNumber.Read],
    [CallNumber.Write]: DESCRIPTOR_CALLS[CallNumber.Write],
    [CallNumber.Exit]: (_, args) => this.exit(args.int(0) >>> 0),
    [CallNumber.ExitGroup]: (_, args) => this.exit(args.int(0) >>> 0),
  };
  /** Half of a command has been stored. */
  private lowWritten = false;
  private highWritten = false;

  /** The interface of a program that defines `tohost`. */
  static attach(process: Process): HostTargetInterface | undefined {
    const toHost = portOf(process, 'tohost');
    return toHost && new HostTargetInterface(process, toHost);
  }

  private constructor(
    private readonly process: Process,
    private readonly toHost: Port,
  ) {
    this.fromHost = portOf(process, 'fromhost');
    process.guest.memory.markDevice(toHost.address | 0, toHost.sizeBytes);
  }

  /**
   * RV32 stores a command as two halves, in either order, and the low half of a character can look like an exit. But
   * many programs store the low half alone. So a low half waits only if the high one is about to follow, and only once.
   */
  written(address: Address, bytes: number): void {
    const offset = (address >>> 0) - this.toHost.address;
    if (offset + bytes <= 0 || offset >= this.toHost.sizeBytes) return;
    const isRepeat = this.lowWritten;
    this.lowWritten ||= offset < 4;
    this.highWritten ||= offset + bytes > 4 || this.toHost.sizeBytes === 4;
    if (!this.lowWritten || (!this.highWritten && !isRepeat && this.highHalfFollows())) return;
    this.lowWritten = this.highWritten = false;
    if (resultOf(() => this.obey()) < 0) {
      this.process.kill(Signal.SIGSEGV, 'A bad address was written to tohost', 'To exit, write (code << 1) | 1.');
    }
  }

  /** Whether an instruction between the current store and the next branch may store the high half. */
  private highHalfFollows(): boolean {
    const { guest } = this.process;
    const overwritten = new Set<number>();
    for (let pc = guest.pc, count = 0; count <= LOOK_AHEAD; count++) {
      const bytes = guest.memory.readBytes(pc, 4) ?? guest.memory.readBytes(pc, 2);
      if (bytes === undefined) return false;
      const bits = decodeUnsigned(bytes.subarray(0, lengthOf(bytes[0]))) | 0;
      const { route, source1, immediate, destination, fallThrough } = decodeBits(bits, pc, guest.xlen, FloatMode.On);
      if (route === Route.Control) return false;
      if (route === Route.Store) {
        const address = (Number(BigInt.asIntN(32, guest.register(source1))) + immediate) >>> 0;
        if (overwritten.has(source1) || address === this.toHost.address + 4) return true;
      }
      if (destination !== 0) overwritten.add(destination);
      pc = fallThrough;
    }
    return false;
  }

  private obey(): number {
    const { process, toHost } = this;
    const [value] = process.memory.readIntegers(toHost.address, 1, toHost.sizeBytes);
    const command: Command = Number(value >> BigInt(PAYLOAD_BITS));
    const payload = Number(BigInt.asUintN(PAYLOAD_BITS, value));
    if (value === 0n) return 0;
    const isExit = (command === Command.System || command === Command.NegativeExit) && payload % 2 === 1;
    if (isExit) return this.exit((payload - 1) / 2);

    process.memory.writeIntegers(toHost.address, [0], toHost.sizeBytes);
    if (command === Command.System) {
      this.proxySystemCall(payload);
      this.answer(command, 1);
    } else if (command === Command.WriteCharacter) {
      process.host.write(1, Uint8Array.of(payload));
      this.answer(command, CHARACTER_READY | (payload & 255));
    } else if (command === Command.ReadCharacter) {
      const byte = process.files.input.readByte();
      if (byte >= 0) this.answer(command, CHARACTER_READY | byte);
    } else {
      process.warnOnce(`tohost has no device ${command >> 8} with operation ${command & 255}, so it is ignored.`);
    }
    return 0;
  }

  /** The block holds the call's number and its arguments, in 64 bits each. The result replaces the number. */
  private proxySystemCall(block: number): void {
    const { process } = this;
    const [number, ...values] = process.memory.readIntegers(block, 4, 8);
    const args = new Arguments(process.guest.xlen, (index) => values[index]);
    process.memory.writeIntegers(block, [callLinux(process, Number(number), args, this.proxiedCalls)], 8);
  }

  private answer(command: Command, payload: number): void {
    if (this.fromHost === undefined) return;
    const value = (BigInt(command) << BigInt(PAYLOAD_BITS)) | BigInt(payload);
    this.process.memory.writeIntegers(this.fromHost.address, [value], this.fromHost.sizeBytes);
  }

  /** A shell sees eight bits of the code, and must not take a failure for success. */
  private exit(code: number): number {
    const survives = code === 0 || (code % 256 !== 0 && code < 2 ** 31);
    if (!survives) this.process.warnOnce(`The program gave tohost the exit code ${code}, which is reported as 255.`);
    this.process.end({ reason: 'tohost', code: survives ? code : 255 });
    return 0;
  }
}

/** A port declared as one `.word` has a neighbour where its upper half would be. */
function portOf({ program }: Process, name: string): Port | undefined {
  const address = program.symbols.get(name);
  if (address === undefined) return undefined;
  const isNarrow = [...program.symbols.values()].includes((address + 4) | 0);
  return { address: address >>> 0, sizeBytes: isNarrow ? 4 : 8 };
}
