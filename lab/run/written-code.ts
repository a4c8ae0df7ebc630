/** Turns the text form of scheduled code into the ops that a core runs. */
import { quote, suggestOrList, TagbusError } from '../../kernel/index.js';
import {
  type Address,
  CLASS_NAMES,
  type Hart,
  Op,
  OperationClass,
  OpKind,
  scheduledLatencies,
  type WrittenCode,
} from '../../plugins/contracts/index.js';
import { within } from '../input/files.js';
import { addressIn, OperationReader } from '../input/schedule/operations.js';
import { type Line, OWN_DIRECTIVES, readLines, type ScheduleText } from '../input/schedule/syntax.js';
import type { MachineConfig } from '../machine/sections.js';

/** Undefined if there is none for this core, which then runs the RISC-V program in its own way. */
export function writtenCodeFor(
  schedule: ScheduleText | undefined,
  { core, units = {} }: MachineConfig,
  hart: Hart,
  checked: boolean,
): WrittenCode | undefined {
  if (schedule === undefined) return undefined;
  const { name, standsAlone } = schedule;
  if (standsAlone && core.use !== schedule.core)
    throw new TagbusError(`${name} is code for the ${schedule.core} core, which the ${core.use} core cannot run.`);
  if (standsAlone && checked)
    throw new TagbusError(
      `${name} names no .program, so there is no RISC-V program to check it against. Drop --check.`,
    );
  if (core.use !== schedule.core) return undefined;
  const reader = new CodeReader(schedule, hart);
  return reader.read(scheduledLatencies(units)[OperationClass.Jump]);
}

class CodeReader {
  private readonly lines: Line[];
  private readonly operations: OperationReader;
  private readonly ops: Op[] = [];
  private readonly entries = new Map<Address, number>();
  private readonly latencies = new Map<OperationClass, number>();

  constructor(
    private readonly schedule: ScheduleText,
    private readonly hart: Hart,
  ) {
    this.lines = readLines(schedule.text);
    this.operations = new OperationReader(hart, schedule.core === 'vliw');
  }

  read(branchLatency: number): WrittenCode {
    const { ops, entries, latencies, hart } = this;
    const { standsAlone } = this.schedule;
    for (const line of this.lines) this.at(line, () => this.readDirective(line));
    if (standsAlone) this.readAssembled();
    else this.readScheduled();
    // Code that runs off its end is at the end of the program, or else is reported for not being.
    ops.push(new Op(OpKind.Barrier, hart.decode((hart.program.textEnd ?? 0) | 0)));
    if (standsAlone) this.link(branchLatency);
    return { ops, entries, latencies, standsAlone };
  }

  private at(line: Line, read: () => void): void {
    within(`${this.schedule.name}:${line.number}`, read);
  }

  private readDirective({ directive }: Line): void {
    if (directive === undefined) return;
    if (!this.schedule.standsAlone && !OWN_DIRECTIVES.includes(directive.name))
      throw new TagbusError(`${directive.name} belongs in the RISC-V program, not in its schedule.`);
    if (directive.name !== '.latency') return;
    for (const item of directive.value.split(/[\s,]+/)) {
      const [, name, cycles] = /^(\w+)=(\d+)$/.exec(item) ?? [];
      const classes = CLASS_NAMES.get(name);
      if (classes === undefined) {
        const hint = name === undefined ? '' : suggestOrList(name, CLASS_NAMES.keys());
        throw new TagbusError(`a latency is written CLASS=CYCLES, such as load=5, not ${quote(item)}.${hint}`);
      }
      for (const each of classes) this.latencies.set(each, Number(cycles));
    }
  }

  private add(op: Op): void {
    const previous = this.ops.at(-1);
    const goesAlone = ({ kind }: Op): boolean => kind === OpKind.Barrier || kind === OpKind.Nop;
    if (op.parallel && (previous === undefined || goesAlone(previous) || goesAlone(op)))
      throw new TagbusError('"||" joins an op to the one before it, and neither may be idle or run alone.');
    this.ops.push(op);
  }

  /** A pseudo-instruction may become several ops, of which only the first joins the packet before it. */
  private readAssembled(): void {
    const { hart } = this;
    const byAddress = [...(hart.program.lines ?? [])].sort(([a], [b]) => (a >>> 0) - (b >>> 0));
    byAddress.forEach(([address, number], index) => {
      const line = this.lines[number - 1];
      this.at(line, () => {
        if (line.op === undefined) throw new TagbusError('write each op on a line of its own, with no macro.');
        const parallel = line.op.parallel && byAddress[index - 1]?.[1] !== number;
        this.entries.set(address | 0, this.ops.length);
        this.add(this.operations.readAssembled({ ...line.op, parallel }, hart.decode(address | 0)));
      });
    });
  }

  /** Ties branches to their labels, and then makes the address that a call links lead past its delay. */
  private link(branchLatency: number): void {
    const { ops, entries } = this;
    entries.set(ops[ops.length - 1].instruction.pc, ops.length - 1);
    for (const op of ops) if (op.branches) op.targetIndex = entries.get(op.target) ?? op.targetIndex;
    ops.forEach((op, index) => {
      if (!op.branches || op.destination === 0) return;
      const back = this.schedule.core === 'hsp' ? index + 1 + op.count : afterCycles(ops, index, branchLatency);
      entries.set(op.instruction.fallThrough, Math.min(back, ops.length - 1));
    });
  }

  private readScheduled(): void {
    const { ops, entries, operations } = this;
    const labels = new Map<string, number>();
    const uses: [Line, Op, string][] = [];
    for (const line of this.lines) {
      this.at(line, () => {
        for (const label of line.labels) {
          if (labels.has(label)) throw new TagbusError(`${label} is defined twice.`);
          labels.set(label, ops.length);
          if (label.startsWith('@')) entries.set(addressIn(this.hart.program, label.slice(1)), ops.length);
        }
        if (line.op === undefined) return;
        const { op, target } = operations.readScheduled(line.op);
        this.add(op);
        if (target !== undefined) uses.push([line, op, target]);
      });
    }
    if (![...entries.values()].includes(0)) entries.set(this.hart.pc, 0);
    for (const [line, op, target] of uses) this.at(line, () => this.aim(op, target, labels));
  }

  private aim(op: Op, target: string, labels: ReadonlyMap<string, number>): void {
    const [, address, offset = '0'] = /^@([^+]+)(?:\+(\d{1,9}))?$/.exec(target) ?? [];
    if (address === undefined) {
      const index = op.kind === OpKind.Link ? undefined : labels.get(target);
      if (index === undefined)
        throw new TagbusError(
          `there is no label ${quote(target)} to go to. A place in the RISC-V program is written @${target}.`,
        );
      op.targetIndex = index;
      return;
    }
    op.target = addressIn(this.hart.program, address);
    op.offset = Number(offset);
    if (op.offset > 0 && (this.entries.get(op.target) ?? Infinity) + op.offset > this.ops.length)
      throw new TagbusError(`${target} counts ops from @${address}, and this text does not have that many there.`);
  }
}

/** The first op that issues `cycles` or more after the one at `index`. */
function afterCycles(ops: readonly Op[], index: number, cycles: number): number {
  let next = index + 1;
  for (let passed = 1; next < ops.length && (ops[next].parallel || passed < cycles); next++)
    if (!ops[next].parallel) passed += ops[next].kind === OpKind.Nop ? ops[next].count : 1;
  return next;
}
