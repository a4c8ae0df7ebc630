/**
 * Holds a timeline's waits to what the instructions did. It reads only stage cycles, units, registers and the machine's
 * description, and shares no code with what records or explains the waits.
 */
import { classesNamed, NEVER, Route, STAGES } from '../../plugins/contracts/index.js';

/** Call it before the run. Returns a function that lists what is wrong with the result's timeline. */
export function auditWaits(simulation) {
  const { probes, hart, core, scheduler } = simulation;
  const [retired, squashed] = [[], []];
  const observe = (record, left) => {
    const { source1, source2, source3, destination, operationClass, accessBytes } = record.instruction;
    const stages = STAGES.filter((stage) => core.stages[stage] && record[`${stage}Cycle`] !== NEVER);
    const cycles = stages.map((stage) => record[`${stage}Cycle`]);
    return {
      ...Object.fromEntries(stages.map((stage, at) => [stage, cycles[at]])),
      ...{ stages, operationClass, accessBytes, left, first: Math.min(...cycles), last: Math.max(...cycles) },
      ...{
        route: record.route,
        taken: record.taken,
        missed: record.missDelay > 0,
        group: core.unitNames[record.unit]?.group,
      },
      mispredicted: record.mispredicted,
      sources: [source1, source2, source3].filter(Boolean).map((register) => hart.registerName(register)),
      destination: destination === 0 ? undefined : hart.registerName(destination),
    };
  };
  let followsTrap = false;
  probes.on('retire', (record) => {
    if (!record.trapped) retired.push({ ...observe(record, scheduler.now), number: retired.length + 1, followsTrap });
    followsTrap = record.trapped;
  });
  probes.on('squash', (record) => squashed.push(observe(record, scheduler.now)));

  return ({ timeline, machine }) => {
    const run = {
      retired,
      squashed,
      config: machine.config,
      issuesOps: ['hsp', 'vliw'].includes(machine.config.core.use),
    };
    const stageTimes = new Map();
    return timeline.flatMap(({ waits, text }, at) => {
      const own = retired[at];
      const faults = [
        ...faultsOfSum(own, waits, stageTimes, run),
        ...waits.flatMap((wait) => [...faultsOfWait(own, wait, run)]),
      ];
      return faults.map((fault) => `#${own.number} ${text}: ${fault}`);
    });
  };
}

/**
 * Stage times are fixed by the machine. So an instruction's life, less its waits, must be the same for all that take the same
 * way through it. A wait that is missing, too long or counted twice makes one differ.
 */
function* faultsOfSum(own, waits, stageTimes, run) {
  let [free, waited, inFrontEnd] = [-Infinity, 0, 0];
  for (const { before, cycles, from } of waits.filter(({ before }) => before !== 'fetch')) {
    if (!(cycles > 0 && from >= free)) yield `a wait of ${cycles} from ${from} overlaps another`;
    free = from + cycles;
    // A machine with no fetch stage has nothing to show before the entry to its core.
    if (own.fetch === undefined && before === 'allocate' && free <= own.first) continue;
    // With no reorder buffer, a store that only has to reach its buffer shows no stage after its address.
    if (own.route === Route.Store && before === 'memory' && from >= own.last) continue;
    if (before === 'allocate') inFrontEnd += cycles;
    if (from < own.first || !(free <= own[before]))
      yield `a wait for ${before} from ${from} to ${free} lies outside it`;
    waited += cycles;
  }
  const way = wayOf(own, run);
  let time = own.last - own.first - waited;
  if (run.config.core.zeroBranchDelay && own.fetch !== undefined) {
    // A branch's target skips fetch rows.
    const rows = own.allocate - own.fetch - inFrontEnd;
    if (rows < 1 || rows > run.config.core.fetchCycles) yield `it passes ${rows} fetch rows`;
    time -= rows;
  }
  if (!stageTimes.has(way)) stageTimes.set(way, { time, number: own.number });
  const usual = stageTimes.get(way);
  if (time !== usual.time) yield `its stages take ${time} cycles, and those of #${usual.number} ${usual.time}`;
}

function wayOf(own, { config: { core, memoryOrder }, retired, issuesOps }) {
  const { number, operationClass, route, group, stages, allocate, start, end, write } = own;
  const way = [operationClass, route, group, stages, own.destination === undefined];
  // Some stage times vary. A jump out of the CDC's instruction stack is slow, and a scheduler may give a branch to a compare.
  if (route === Route.Control && (core.outOfStackCycles > 0 || issuesOps)) way.push(end - start);
  // The carrier of a hoisted op is a move, which takes one cycle, and may be on the unit that the op itself would use.
  if (route === Route.Compute && issuesOps) way.push(end === start);
  // A load is quicker from a rename table than from the cache, and a pipeline of equal lengths hides some of a miss.
  if (memoryOrder?.use === 'renameTable' && isAccess(own)) way.push(number);
  if (core.executeStages > 1) way.push(write - end);
  // The Model 91 runs some instructions in its instruction unit, joins a load to the operation that uses it, and decodes a load while it is fetched.
  if (core.use === 'model91')
    way.push(retired[number]?.allocate === allocate, own.sources.length, Math.min(end - allocate, 2));
  return String(way);
}

function* faultsOfWait(own, wait, run) {
  const { before, reason, subject, on, onWrongPath } = wait;
  const span = { from: wait.from, until: wait.from + wait.cycles };
  const rule = (before === 'fetch' ? FETCH_RULES : RULES)[reason];
  const said = `${reason} before ${before} from ${span.from} to ${span.until} (${subject})`;
  if (rule === undefined) return yield `${said} is unheard of`;
  const holds = (other) => rule({ own, other, ...span, subject, before, run });
  for (const number of on)
    if (number === own.number || !holds(run.retired[number - 1])) yield `${said} names #${number}`;
  if (
    onWrongPath &&
    !run.squashed.some((other) => holds({ ...other, number: Infinity, last: other.left, write: other.write ?? NEVER }))
  )
    yield `${said} names a wrong path`;
  if (on.length === 0 && !onWrongPath && !mayNameNobody(own, wait, run)) yield `${said} names nobody`;
  if (NEED_SUBJECT.includes(reason) && subject === undefined && !mayLackSubject(wait, run))
    yield `${said} has no subject`;
}

const NEED_SUBJECT = [
  'operand',
  'writeAfterRead',
  'writeAfterWrite',
  'unit',
  'station',
  'renameRegister',
  'bus',
  'registerPort',
];

/** The stages of a memory unit have no names of their own. */
const mayLackSubject = ({ reason }, { config }) => reason === 'unit' && /^model/.test(config.memoryOrder?.use);

/** Nobody is to blame for a miss, a store that has retired is not followed, and an op that the scheduler added is no instruction. */
function mayNameNobody(own, { before, reason, subject }, { issuesOps, config }) {
  if (issuesOps) return reason !== 'behind';
  if (['dataMiss', 'instructionMiss', 'fetch'].includes(reason) || /^store (buffer|data|queue)$/.test(subject))
    return true;
  if (own.route === Route.Store && config.core.addressStage === 'splitStores' && /^(issue|unit)$/.test(reason))
    return true;
  if (before !== 'fetch') return reason === 'memoryOrder' && config.memoryOrder.use === 'renameTable';
  // An access that memory has refused is fetched again, to run alone.
  return reason === 'serialising' && (own.followsTrap || (own.route === Route.Serial && isAccess(own)));
}

const isOlder = ({ own, other }) => other.number < own.number;
const isAccess = ({ accessBytes }) => accessBytes > 0;
/** A select stage, or the issue stage of a pipeline, shows a wait a cycle before the core decides on it. */
const inCore = ({ other, from, until }) => other.allocate <= until && other.left >= from - 1;

/** A system call may write any register. */
function isLastWriter({ own, other, run }, register) {
  const between = run.retired.slice(other.number, own.number - 1);
  const writes = other.destination === register || other.route === Route.Serial;
  return other.number < own.number && writes && !between.some(({ destination }) => destination === register);
}

function groupServes(groups, name, { operationClass }) {
  return groups?.[name] === undefined || classesNamed(groups[name].serves).has(operationClass);
}

const FETCH_RULES = {
  instructionMiss: () => false,
  branch: () => false,
  misprediction: ({ own, other }) => other.number === own.number - 1 && other.mispredicted,
  redirect: ({ own, other }) => other.number === own.number - 1,
  serialising: ({ own, other }) => other.number === own.number - 1 && other.route === Route.Serial,
  replay: (it) => isOlder(it) && it.other.route === Route.Store && it.own.route === Route.Load,
};

const RULES = {
  fetch: () => false,
  schedule: () => false,
  replay: FETCH_RULES.replay,
  operand(it) {
    const { own, other, subject, from, run } = it;
    // A scheduler's own registers hold conditions and renamed values.
    if (run.issuesOps && !/^[xf]\d+$/.test(subject)) return other.allocate <= from && other.last >= from - 1;
    const named = run.issuesOps
      ? own.sources
      : own.sources.filter((register) => subject.split(', ').includes(register));
    // No machine here takes longer from a write to a use.
    const usable =
      Math.max(other.write ?? 0, other.end ?? 0, run.config.core.rename?.bypass === false ? other.left : 0) + 3;
    return named.some((register) => isLastWriter(it, register)) && Math.max(usable, other.left + 1) > from;
  },
  writeAfterWrite: (it) =>
    (it.run.issuesOps || (it.subject === it.own.destination && isLastWriter(it, it.subject))) &&
    it.other.left >= it.from - 1,
  writeAfterRead: (it) =>
    isOlder(it) &&
    it.subject === it.own.destination &&
    it.other.sources.includes(it.subject) &&
    it.other.last >= it.from,
  unit(it) {
    const { other, subject, until, run } = it;
    const groups = subject?.split(', ').filter((name) => run.config.units?.[name] !== undefined) ?? [];
    const took =
      run.config.core.use === 'scoreboard' ? other.allocate : Math.min(other.start ?? Infinity, other.read ?? Infinity);
    // An access may form its address, or send its data, on another unit. A false wake-up takes a unit and does not start.
    const mayPassBy = isAccess(other) || run.config.core.loadWakeup !== undefined;
    // A squashed operation keeps its unit to the end.
    const busy = inCore(it) || (other.number === Infinity && other.end >= it.from);
    return busy && (mayPassBy || (took <= until + 1 && (groups.length === 0 || groups.includes(other.group))));
  },
  sameUnit: (it) => isOlder(it) && it.other.allocate >= it.from && it.other.allocate < it.until,
  station: (it) =>
    isOlder(it) && inCore(it) && groupServes(it.run.config.stations, it.subject.replace(/ stations$/, ''), it.other),
  reorderBuffer: (it) => isOlder(it) && inCore(it) && it.other.left >= it.from,
  renameRegister: (it) =>
    isOlder(it) && inCore(it) && (it.subject === 'free list' || it.other.destination?.[0] === it.own.destination[0]),
  memoryQueue: (it) => (isOlder(it) || it.run.issuesOps) && isAccess(it.other) && inCore(it),
  memoryOrder: (it) => (isOlder(it) || it.run.issuesOps || it.before === 'end') && isAccess(it.other) && inCore(it),
  dataMiss: (it) => isAccess(it.other) && (it.other.missed || it.other.number === Infinity) && inCore(it),
  bus(it) {
    const { other, from, until, before, subject } = it;
    // A bus that was booked is lost even if its result is late, and rename buffers show only the write-back.
    const { busArbitration, rename } = it.run.config.core;
    // A store that drains shows only its last write, and a load goes on from the Model 91's buffer bus through the adder.
    const drains = other.route === Route.Store && other.write > other.commit;
    const isHidden =
      busArbitration?.use === 'reserveAtSelect' ||
      rename?.use === 'renameBuffers' ||
      drains ||
      subject === 'buffer bus';
    if (subject === 'write-back ports' || (before === 'write' && !isHidden))
      return other.write >= from && other.write < until;
    // It was booked ahead, for a later cycle.
    return (
      (other.number === Infinity || (inCore(it) && other.last >= from)) && (subject !== 'buses' || other.start < until)
    );
  },
  registerPort: ({ other, from, until, before }) =>
    other.sources.length > 0 &&
    (before === 'allocate' ? [other.allocate] : [other.read, other.memory]).some(
      (cycle) => cycle >= from && (cycle < until || other.route === Route.Store),
    ),
  issue: (it) => inCore(it) && (isOlder(it) || it.subject === 'issue width' || it.other.allocate === it.own.allocate),
  branch: (it) =>
    isOlder(it) && it.other.route === Route.Control && it.other.allocate <= it.until && it.other.left >= it.from - 12,
  misprediction: (it) => FETCH_RULES.misprediction(it),
  serialising: (it) =>
    (it.own.route === Route.Serial || it.before !== 'commit') && isOlder(it) && it.other.left >= it.from - 1,
  behind({ own, other, from, until, before, run }) {
    const passes = before === 'decode' || before === 'allocate' ? other.allocate : other.last;
    const since = before === 'allocate' && !run.issuesOps ? (own.decode ?? own.fetch) : from;
    return (other.number < own.number || run.issuesOps) && other.first < until + 1 && passes >= since;
  },
  completion: (it) => isOlder(it) && it.other.commit > it.from && it.other.commit <= it.until,
  commitWidth: (it) => isOlder(it) && it.other.commit >= it.from && it.other.commit < it.until,
};
