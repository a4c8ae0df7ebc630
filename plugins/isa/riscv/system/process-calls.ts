/** Linux's calls on the process itself: its identity, limits, signals and end. It is alone, and has one thread. */
import { concatenateBytes } from '../../../../kernel/index.js';
import { encodeStructure, encodeText } from './bytes.js';
import { type Call, type CallTable, succeed } from './call.js';
import { fail } from './errno.js';
import { MAX_DESCRIPTORS } from './file-table.js';
import { MAX_TRANSFER_BYTES, STACK_BYTES, STACK_TOP } from './layout.js';
import { NANOSECONDS_PER_SECOND, type Process, PROCESS_ID, USER_ID } from './process.js';
import { LAST_SIGNAL, Signal } from './signals.js';

const UNLIMITED = -1;
const RESOURCE_COUNT = 16;
const LIMITS: Readonly<Record<number, number>> = { 3: STACK_BYTES, 7: MAX_DESCRIPTORS };
const SIGNAL_SET_BYTES = 8;
const NAME_FIELD_BYTES = 65;

const exit: Call = (process, args) => process.exit(args.int(0));
const processId: Call = () => PROCESS_ID;
const userId: Call = () => USER_ID;

function deliverSignals(process: Process): number {
  const signal = process.signals.deliver();
  if (signal === undefined) return 0;
  const what = signal === Signal.SIGABRT ? 'aborted (SIGABRT)' : `sent itself ${Signal[signal] ?? `signal ${signal}`}`;
  const advice = process.signals.hasHandler(signal) ? 'Tagbus does not run signal handlers.' : '';
  process.kill(signal, `The program ${what}`, advice);
  return 0;
}

function sendSignal(process: Process, target: number, signal: number): number {
  if (signal < 0 || signal > LAST_SIGNAL) fail('EINVAL');
  if (target !== 0 && Math.abs(target) !== PROCESS_ID) fail('ESRCH');
  if (signal !== 0) process.signals.send(signal);
  return deliverSignals(process);
}

const kill: Call = (process, args) => sendSignal(process, args.int(0), args.int(1));

const sigaction: Call = ({ signals, memory }, args) => {
  const [signal, next, previous] = [args.int(0), args.unsigned(1), args.unsigned(2)];
  if (signal < 1 || signal > LAST_SIGNAL || (next !== 0 && !signals.canCatch(signal))) fail('EINVAL');
  const words = 2 + SIGNAL_SET_BYTES / memory.wordBytes;
  const old = signals.actions.get(signal) ?? new Array<bigint>(words).fill(0n);
  if (next !== 0) signals.actions.set(signal, memory.readIntegers(next, words));
  if (previous !== 0) memory.writeIntegers(previous, old);
  return 0;
};

const sigprocmask: Call = (process, args) => {
  const { signals, memory } = process;
  const old = signals.blocked;
  if (args.unsigned(1) !== 0) {
    const [set] = memory.readIntegers(args.unsigned(1), 1, SIGNAL_SET_BYTES);
    // The first argument says whether to block the set, unblock it, or make it the whole mask.
    signals.blocked = [old | set, old & ~set, set][args.int(0)] ?? fail('EINVAL');
  }
  if (args.unsigned(2) !== 0) memory.writeIntegers(args.unsigned(2), [old], SIGNAL_SET_BYTES);
  return deliverSignals(process);
};

/** The limits are fixed: a request to change one succeeds and does nothing. */
function writeLimit({ memory }: Process, resource: number, address: number, fieldBytes?: number): number {
  if (resource < 0 || resource >= RESOURCE_COUNT) fail('EINVAL');
  const limit = LIMITS[resource] ?? UNLIMITED;
  if (address !== 0) memory.writeIntegers(address, [limit, limit], fieldBytes);
  return 0;
}

const uname: Call = ({ memory, guest }, args) => {
  const names = ['Linux', 'tagbus', '6.1.0', '#1', `riscv${guest.xlen}`, '(none)'];
  memory.write(
    args.unsigned(0),
    concatenateBytes(names.map((name) => encodeText(name.padEnd(NAME_FIELD_BYTES, '\0')))),
  );
  return 0;
};

const sysinfo: Call = ({ memory, elapsedNanoseconds }, args) => {
  const word = memory.wordBytes;
  const [uptime, totalMemory, freeMemory, processes, memoryUnit] = [0, 4, 5, 10, 13].map((index) => index * word);
  // prettier-ignore
  memory.write(args.unsigned(0), encodeStructure(word === 8 ? 112 : 64, [
    [uptime, word, elapsedNanoseconds / NANOSECONDS_PER_SECOND],
    [totalMemory, word, STACK_TOP], [freeMemory, word, STACK_TOP], [processes, 2, 1], [memoryUnit, 4, 1],
  ]));
  return 0;
};

const getAffinity: Call = ({ memory }, args) => {
  if (args.unsigned(1) < memory.wordBytes) fail('EINVAL');
  memory.writeIntegers(args.unsigned(2), [1]);
  return memory.wordBytes;
};

const getrandom: Call = (process, args) => {
  const bytes = process.randomBytes(Math.min(args.unsigned(1), MAX_TRANSFER_BYTES));
  process.memory.write(args.unsigned(0), bytes);
  return bytes.length;
};

/** For calls that C libraries try, and do without. */
const unavailable: Call = () => fail('ENOSYS');

export const PROCESS_CALLS: CallTable = {
  93: exit,
  94: /* exit_group */ exit,
  96: /* set_tid_address */ processId,
  99: /* set_robust_list */ succeed,
  123: getAffinity,
  124: /* sched_yield */ succeed,
  129: kill,
  130: /* tkill */ kill,
  131: /* tgkill */ (process, args) => sendSignal(process, args.int(1), args.int(2)),
  134: sigaction,
  135: sigprocmask,
  155: /* getpgid */ processId,
  160: uname,
  163: /* getrlimit */ (process, args) => writeLimit(process, args.int(0), args.unsigned(1)),
  166: /* umask */ () => 0o022,
  172: /* getpid */ processId,
  173: /* getppid */ () => 1,
  174: /* getuid */ userId,
  175: /* geteuid */ userId,
  176: /* getgid */ userId,
  177: /* getegid */ userId,
  178: /* gettid */ processId,
  179: sysinfo,
  258: /* riscv_hwprobe */ unavailable,
  261: /* prlimit */ (process, args) => writeLimit(process, args.int(1), args.unsigned(3), 8),
  278: getrandom,
  293: /* rseq */ unavailable,
};
