/** Says in words what became of a loop: its interval, its two bounds, and what kept it from them. */
import { type Address, formatAddress, type Hart, OpKind } from '../contracts/index.js';
import type { Kernel, Obstacle } from './loops/kernel.js';
import type { Member } from './loops/loop-body.js';
import type { Loop } from './loops/loop.js';
import type { FastVersion, LoopPlan, Refusal } from './loops/loop-versions.js';
import type { Search } from './loops/pipeliner.js';
import type { Context } from './regions/context.js';
import { branchesAfter } from './regions/growth.js';
import { MAX_LOOP_INSTRUCTIONS, type RegionFormer } from './regions/region.js';
import { givesBoolean, goesBack, instructionsOf, successorOf } from './regions/steps.js';

/** How far on a branch back to an address is looked for. */
const LONGEST_LOOP_BYTES = 4096;

const REFUSALS: Record<Refusal, string> = {
  endless: 'its likely path has no exit',
  branchy: 'it branches within itself, in a way that cannot become guards, and no profile says which way',
  slowHelpers: 'on a VLIW its compares and increments must take one cycle',
};

const OBSTACLES: Record<Obstacle, string> = {
  names: 'a result would be overwritten before it is read, and cannot be renamed',
  moves: 'the moves that carry hoisted results would not fit',
  packing: 'no placement on the units was found',
  booleans: 'the Booleans would run out',
  scratch: 'the scratch registers would run out',
  length: 'the code would be too long, or too many iterations be in flight',
};

/** Nothing, unless a loop starts at `head`. */
export function explainLoop(head: Address, loop: Loop, former: RegionFormer, context: Context): string[] {
  const { outcome, figures, isCounted } = loop;
  if (isCounted && figures !== undefined) {
    const gap = figures.initiationInterval > Math.max(figures.resourceBound, figures.recurrenceBound);
    return [
      "Its trip count is known on entry, and its results stay in the program's registers. Short trips take the plain code.",
      ...(gap ? [`At a shorter interval ${OBSTACLES.packing}.`] : []),
    ];
  }
  if (typeof outcome === 'object') return explainPlan(outcome, context.hart);
  if (outcome !== undefined) return [`This loop is not pipelined: ${REFUSALS[outcome]}.`];
  const isHead = branchesAfter(head, LONGEST_LOOP_BYTES, context.hart).some(({ target }) => target === head);
  return isHead ? [`This loop is not pipelined: ${whyUntried(head, former, context)}.`] : [];
}

function explainPlan({ safe, safeKernel, fast, plainCycles }: LoopPlan, hart: Hart): string[] {
  const plain = `about ${Number(plainCycles.toFixed(1))} cycles an iteration`;
  if (fast !== undefined) {
    const otherwise = safeKernel ? `is pipelined at an interval of ${safeKernel.interval}` : `is plain, at ${plain}`;
    return [
      ...explainSearch(fast.search, hart),
      ...describeKernel(fast.kernel, hart),
      describeGate(fast),
      `The safe version ${otherwise}.`,
    ];
  }
  if (safeKernel !== undefined) return [...explainSearch(safe, hart), ...describeKernel(safeKernel, hart)];
  const best = safe.kernel
    ? `an interval of ${safe.kernel.interval} would not repay its start`
    : 'no interval is shorter';
  return [`This loop is not pipelined: it takes ${plain} as it is, and ${best}.`, ...explainSearch(safe, hart)];
}

function explainSearch(search: Search, hart: Hart): string[] {
  const { cycles, groups } = search.resourceBound;
  const units = groups.length === 0 ? 'the issue width' : `the ${groups.join(', ')} units`;
  const intervalsBy = new Map<Obstacle, number[]>();
  for (const { interval, obstacle } of search.failures)
    intervalsBy.set(obstacle, [...(intervalsBy.get(obstacle) ?? []), interval]);
  return [
    `Units need ${cycles}, set by ${units}.`,
    `Recurrences need ${search.recurrenceBound}${describeRecurrence(search, hart)}.`,
    ...[...intervalsBy].map(([obstacle, intervals]) => `At ${spansOf(intervals)} ${OBSTACLES[obstacle]}.`),
  ];
}

/** Such as "3, 5 to 9". */
function spansOf(numbers: readonly number[]): string {
  const starts = numbers.filter((each) => !numbers.includes(each - 1));
  const ends = numbers.filter((each) => !numbers.includes(each + 1));
  return starts.map((start, index) => (start === ends[index] ? start : `${start} to ${ends[index]}`)).join(', ');
}

/** A long recurrence is shown by its ends. */
const MOST_SHOWN = 6;

function describeRecurrence({ recurrence, graph }: Search, hart: Hart): string {
  const members = [...new Set(recurrence.map(({ from }) => graph.nodes[from].member))]
    .filter((member) => graph.body.members[member].op.kind !== OpKind.Calculate)
    .sort((a, b) => a - b);
  if (members.length === 0) return '';
  const nameOf = (member: number): string => hart.disassemble(graph.body.members[member].op.instruction);
  const names = members.map(nameOf);
  if (names.length > MOST_SHOWN) names.splice(MOST_SHOWN / 2, names.length - MOST_SHOWN, '...');
  const memory = recurrence.find(({ kind }) => kind === 'memory');
  if (memory === undefined) return `, set by ${names.join('; ')}`;
  const [store, load] = [memory.from, memory.to].map((node) => nameOf(graph.nodes[node].member));
  return `, set by ${names.join('; ')}, since "${load}" may read what "${store}" wrote`;
}

function describeKernel({ copies, graph, registers, renamed }: Kernel, hart: Hart): string[] {
  const { members } = graph.body;
  const scratch = new Set(registers.filter((_, index) => !givesBoolean(renamed[index].op)).flat());
  const quoted = (member: Member): string => `"${hart.disassemble(member.op.instruction)}"`;
  const forwarded = new Set(members.flatMap(({ forwardsTo }) => forwardsTo ?? []));
  return [
    `The kernel has ${count(copies, 'copy', 'copies')} of ${graph.nodes.length} ops, with ` +
      `${count(graph.hoisted.size, 'result')} hoisted, and uses ${count(scratch.size, 'scratch register')}.`,
    ...[...forwarded].map((load) => `The value of ${quoted(load)} comes from the iteration before, in a register.`),
    ...members.flatMap(({ checked }) =>
      checked
        ? `Each iteration checks the address of ${quoted(checked.access)} against ${count(checked.others.length, 'other')}.`
        : [],
    ),
  ];
}

function describeGate({ separations, gate, isTested }: FastVersion): string {
  const pairs = count(separations.length, 'pair');
  return isTested
    ? `A test of ${count(gate.cycles, 'cycle')} checks ${pairs} of pointers for overlap. A region that knows them jumps past it.`
    : `It needs ${pairs} of pointers not to overlap. There is no test, so only a region that knows them enters it.`;
}

function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

function whyUntried(head: Address, former: RegionFormer, { options, hart }: Context): string {
  if (!options.moduloSchedule) return 'moduloSchedule is off';
  const path = former.pathFrom(head, MAX_LOOP_INSTRUCTIONS);
  const last = path[path.length - 1];
  const next = successorOf(last);
  const where = `"${hart.disassemble(last.instruction)}" at ${formatAddress(last.instruction.pc)}`;
  if (next === undefined) return `its likely path ends with ${where}`;
  if ([...instructionsOf(path)].length > MAX_LOOP_INSTRUCTIONS)
    return `its likely path does not come back within ${MAX_LOOP_INSTRUCTIONS} instructions`;
  return goesBack(last)
    ? `it holds the loop at ${formatAddress(next)}`
    : `its likely path repeats itself after ${where}`;
}
