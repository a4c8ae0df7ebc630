/** Scheduled code in its text form, with each op's RISC-V instruction beside it. */
import {
  type Address,
  formatAddress,
  formatOp,
  type Hart,
  nameOfClass,
  type Op,
  OpKind,
  Route,
  type ScheduledCode,
  scheduledLatencies,
} from '../../../plugins/contracts/index.js';

/** Translates all that can be seen to follow from `entry`: the targets of branches, and what follows calls and barriers. */
export function translateReachable(code: ScheduledCode, entry: Address): void {
  code.entryOf(entry);
  for (const op of code.ops) {
    const { kind, instruction, destination } = op;
    if (op.branches && kind !== OpKind.IndirectJump) code.entryOf(op.target);
    const calls = (op.branches || kind === OpKind.Link) && destination !== 0;
    // Zeros, and addresses that cannot be fetched, are where the code has run out.
    const goesOn = kind === OpKind.Barrier && instruction.route === Route.Serial && instruction.bits !== 0;
    if (calls || goesOn) code.entryOf(instruction.fallThrough);
  }
}

export interface ListingOptions {
  /** What `.program` and `.machine` are to say. */
  readonly program: string;
  readonly machine: string;
  /** Whether to show how often each op has run. */
  readonly counts?: boolean;
}

export function formatListing(code: ScheduledCode, hart: Hart, options: ListingOptions): string {
  const { exposesLatencies, units } = code.target;
  // A branch that enters a region part of the way in makes sense only beside that region.
  for (const op of code.ops) if (op.offset > 0) code.includeInListing?.(op.target);
  const latencies = scheduledLatencies(units);
  const classes = [...new Set(code.ops.map(({ operationClass }) => operationClass))].sort((a, b) => a - b);
  const header = [
    `.schedule ${exposesLatencies ? 'vliw' : 'hsp'}`,
    `.program "${options.program}"`,
    ...(hart.program.origin === 'assembly' && hart.program.xlen === 64 ? ['.xlen 64'] : []),
    `.machine "${options.machine}"`,
    ...(exposesLatencies
      ? [`.latency ${classes.map((each) => `${nameOfClass(each)}=${latencies[each]}`).join(' ')}`]
      : []),
  ];

  const names = new Map([...hart.program.symbols].map(([name, address]) => [address | 0, name]));
  const headings = new Map<number, string[]>();
  for (const [pc, index] of code.entries)
    headings.set(index, [...(headings.get(index) ?? []), headingOf(pc, names, code)]);
  const rows = code.ops.map((op) => cellsOf(op, hart, options.counts === true));
  const widths = [0, 1].map((column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0));
  const body = rows.flatMap(([text, origin, comment], index) => [
    ...(headings.get(index) ?? []),
    ...(code.explain?.(index) ?? []).map((sentence) => `    # ${sentence}`),
    `${text.padEnd(Math.min(widths[0], ALIGNED_WIDTH))}  ${origin.padEnd(widths[1])}  # ${comment}`.trimEnd(),
  ]);
  return [...header, '', ...body].join('\n');
}

/** A few ops with long guards should not push every comment off the screen. */
const ALIGNED_WIDTH = 44;

function headingOf(pc: Address, names: ReadonlyMap<Address, string>, { loops }: ScheduledCode): string {
  const loop = loops.find((each) => each.pc === pc);
  const pipelined =
    loop &&
    `pipelined in ${loop.stages} stages at an interval of ${loop.initiationInterval} ` +
      `(units need ${loop.resourceBound}, recurrences ${loop.recurrenceBound})`;
  const notes = [names.get(pc), pipelined].filter(Boolean).join(': ');
  return `@${formatAddress(pc)}:${notes && `  # ${notes}`}`;
}

function cellsOf(op: Op, hart: Hart, counts: boolean): [text: string, origin: string, comment: string] {
  const added = !op.carries && (op.kind === OpKind.Jump || op.kind === OpKind.Nop);
  const instructions = added ? [] : [op.instruction, ...(op.fused === undefined ? [] : [op.fused])];
  const addresses = instructions.map(({ pc }) => formatAddress(pc)).join(', ');
  const origin = [op.unit && `on ${op.unit}`, addresses && `${op.carries ? 'carries' : 'helps'} ${addresses}`];
  const comment = [
    `${String(op.cycle).padStart(2)}:`,
    counts && `${op.executions}x`.padStart(8),
    instructions.map((each) => hart.disassemble(each)).join('; '),
  ];
  return [
    `${op.parallel ? ' ||' : '   '} ${formatOp(op, hart)}`,
    origin.filter(Boolean).join(' '),
    comment.filter(Boolean).join(' '),
  ];
}
