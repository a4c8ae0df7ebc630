/** Linux's calls on time. An instruction takes a nanosecond, and sleeping only moves the clock. */
import { type Call, type CallTable } from './call.js';
import { fail } from './errno.js';
import { CLOCK_TICKS_PER_SECOND, NANOSECONDS_PER_SECOND, type Process } from './process.js';
import { Signal } from './signals.js';

// prettier-ignore
enum Clock { Real, Monotonic, ProcessTime, ThreadTime, CoarseReal = 5, Last = 7 }
// prettier-ignore
enum Futex { Wait, Wake, WaitUntil = 9, WakeSome, OperationMask = 0x7f, OnRealClock = 0x100 }

const ABSOLUTE_TIME = 1;
const USAGE_WORDS = 18;

function readClock(process: Process, clock: Clock): bigint {
  if (clock < 0 || clock > Clock.Last) fail('EINVAL');
  if (clock === Clock.Real || clock === Clock.CoarseReal) return process.now;
  const countsWork = clock === Clock.ProcessTime || clock === Clock.ThreadTime;
  return countsWork ? process.busyNanoseconds : process.elapsedNanoseconds;
}

/** Whole seconds, and the rest in the given unit. */
function split(nanoseconds: bigint, unitNanoseconds: bigint): bigint[] {
  return [nanoseconds / NANOSECONDS_PER_SECOND, (nanoseconds % NANOSECONDS_PER_SECOND) / unitNanoseconds];
}

/** The calls that take a `timespec`. RV32 has each twice: with fields of a word, and with fields of 8 bytes. */
function timespecCalls(fieldBytes?: number): Record<string, Call> {
  const readTime = ({ memory }: Process, address: number): bigint => {
    const [seconds, nanoseconds] = memory.readIntegers(address, 2, fieldBytes);
    // On RV32 the upper half of the wide nanoseconds field is padding.
    const fraction = BigInt.asUintN(8 * memory.wordBytes, nanoseconds);
    const isNegative = BigInt.asIntN(8 * (fieldBytes ?? memory.wordBytes), seconds) < 0n;
    if (isNegative || fraction >= NANOSECONDS_PER_SECOND) fail('EINVAL');
    return seconds * NANOSECONDS_PER_SECOND + fraction;
  };
  const sleep = (process: Process, address: number, since: bigint): number => {
    process.sleep(readTime(process, address) - since);
    return 0;
  };
  return {
    getTime(process, args) {
      process.memory.writeIntegers(args.unsigned(1), split(readClock(process, args.int(0)), 1n), fieldBytes);
      return 0;
    },
    getResolution(process, args) {
      readClock(process, args.int(0));
      if (args.unsigned(1) !== 0) process.memory.writeIntegers(args.unsigned(1), [0, 1], fieldBytes);
      return 0;
    },
    nanosleep: (process, args) => sleep(process, args.unsigned(0), 0n),
    sleepOnClock(process, args) {
      const now = readClock(process, args.int(0));
      return sleep(process, args.unsigned(2), args.int(1) & ABSOLUTE_TIME ? now : 0n);
    },
    /** With one thread there is nobody to wake, and a wait can only time out. */
    futex(process, args) {
      const operation = args.int(1) & Futex.OperationMask;
      if (operation === Futex.Wake || operation === Futex.WakeSome) return 0;
      if (operation !== Futex.Wait && operation !== Futex.WaitUntil) fail('ENOSYS');
      const [value] = process.memory.readIntegers(args.unsigned(0), 1, 4);
      if (Number(value) !== args.int(2) >>> 0) fail('EAGAIN');
      if (args.unsigned(3) === 0) {
        process.kill(Signal.SIGKILL, 'Deadlock: the only thread waits for another');
        return 0;
      }
      const now = readClock(process, args.int(1) & Futex.OnRealClock ? Clock.Real : Clock.Monotonic);
      sleep(process, args.unsigned(3), operation === Futex.WaitUntil ? now : 0n);
      fail('ETIMEDOUT');
    },
  };
}

const gettimeofday: Call = ({ memory, now }, args) => {
  if (args.unsigned(0) !== 0) memory.writeIntegers(args.unsigned(0), split(now, 1000n));
  if (args.unsigned(1) !== 0) memory.writeIntegers(args.unsigned(1), [0, 0], 4);
  return 0;
};

const times: Call = ({ memory, busyNanoseconds, elapsedNanoseconds }, args) => {
  const tick = NANOSECONDS_PER_SECOND / CLOCK_TICKS_PER_SECOND;
  if (args.unsigned(0) !== 0) memory.writeIntegers(args.unsigned(0), [busyNanoseconds / tick, 0, 0, 0]);
  return Number(elapsedNanoseconds / tick);
};

const getrusage: Call = ({ memory, busyNanoseconds }, args) => {
  const ofChildren = args.int(0) < 0;
  const userTime = split(ofChildren ? 0n : busyNanoseconds, 1000n);
  memory.writeIntegers(args.unsigned(1), [...userTime, ...new Array<number>(USAGE_WORDS - 2).fill(0)]);
  return 0;
};

const native = timespecCalls();
const wide = timespecCalls(8);

export const TIME_CALLS: CallTable = {
  98: native.futex,
  101: native.nanosleep,
  113: native.getTime,
  114: native.getResolution,
  115: native.sleepOnClock,
  153: times,
  165: getrusage,
  169: gettimeofday,
  403: wide.getTime,
  406: wide.getResolution,
  407: wide.sleepOnClock,
  422: wide.futex,
};
