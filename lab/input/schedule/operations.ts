/** Reads one op. Its arithmetic is always that of a RISC-V instruction in the program, with other registers perhaps. */
import { quote, suggestOrList, TagbusError } from '../../../kernel/index.js';
import {
  type Address,
  BranchKind,
  FIRST_BOOLEAN,
  FIRST_SCRATCH,
  formatAddress,
  formatOp,
  type Hart,
  type Instruction,
  Op,
  OP_REGISTER_COUNT,
  OpKind,
  opRegisterName,
  type Program,
  REGISTER_JUMP,
  Route,
} from '../../../plugins/contracts/index.js';
import { CALCULATION_NAMES, takesImmediate } from '../../../plugins/contracts/op-text.js';
import type { OpLine } from './syntax.js';

const KINDS: readonly (readonly [RegExp, OpKind])[] = [
  [/\bcalc\./, OpKind.Calculate],
  [/^\w+ ?=/, OpKind.Compare],
  [/^b[tf] /, OpKind.Branch],
  [/^(bra|bsr) /, OpKind.Jump],
  [/^move (\w+, r\d+|r\d+, \w+)$/, OpKind.Move],
  [/^link /, OpKind.Link],
  [/^barrier$/, OpKind.Barrier],
  [/^idle\b/, OpKind.Nop],
];

const ROLES = ['destination', 'source1', 'source2', 'source3'] as const;

/** The pattern of a value that may be chained to a Boolean. */
function chained(value: string): string {
  return String.raw`(?:!?(?<source3>\w+) \? )?${value}(?: : (?<otherwise>[01]))?`;
}

const CALCULATION = new RegExp(
  String.raw`^(?<destination>\w+) ?= ?${chained(String.raw`(?<name>\S+) (?<source1>\w+), (?<second>\S+)`)}$`,
);

/** A number, or a symbol of the program. */
export function addressIn({ symbols }: Program, text: string): Address {
  if (/^(0x[\da-f]{1,8}|\d{1,10})$/i.test(text)) return Number(text) | 0;
  const address = symbols.get(text);
  if (address === undefined) throw new TagbusError(`${quote(text)} is neither an address nor a symbol of the program.`);
  return address | 0;
}

export class OperationReader {
  private readonly registers: ReadonlyMap<string, number>;

  constructor(
    private readonly hart: Hart,
    private readonly exposesLatencies: boolean,
  ) {
    this.registers = new Map(
      Array.from({ length: OP_REGISTER_COUNT }, (_, each) => [opRegisterName(each, hart), each]),
    );
  }

  /** An op of code that stands alone, from the instruction that was assembled in its place. */
  readAssembled(line: OpLine, instruction: Instruction): Op {
    if (line.origins.length > 0 || line.lookAhead !== undefined)
      throw new TagbusError('"carries", "helps" and "ahead" refer to a RISC-V program. Name one with .program.');
    const op = Op.of(instruction, kindOf(line));
    if (op.kind === OpKind.Compare) op.destination = this.boolean(line.operation.split(/ ?=/)[0]);
    if (op.kind === OpKind.Branch) op.source1 = this.boolean(line.operation.split(/,? /)[1]);
    op.carries = op.kind !== OpKind.Nop;
    return this.withOptions(op, line);
  }

  /** An op of a program's schedule, and the target that it names if it has one. */
  readScheduled(line: OpLine): { op: Op; target: string | undefined } {
    const { hart } = this;
    const kind = kindOf(line);
    const [instruction, fused, ...more] = line.origins.map((origin) => hart.decode(addressIn(hart.program, origin)));
    if (instruction === undefined && kind !== OpKind.Nop && !line.operation.startsWith('bra '))
      throw new TagbusError(
        'say which instruction this op is for: end the line with "carries ADDRESS" or "helps ADDRESS".',
      );
    if (kind === OpKind.Calculate) return { op: this.readCalculation(line, instruction), target: undefined };
    const op = Op.of(instruction ?? hart.decode(hart.pc), kind);
    op.carries = line.carries;
    if (instruction !== undefined && !suits(op)) throw this.mismatch(line, Op.of(instruction));
    const pattern = this.patternOf(op);
    const match = new RegExp(`^${pattern}$`).exec(line.operation);
    if (match === null) throw this.mismatch(line, op);
    for (const role of ROLES) op[role] = match.groups?.[role] === undefined ? 0 : this.register(match.groups[role]);
    if (op.kind === OpKind.Compare) this.readChain(op, match.groups ?? {});
    if (op.kind === OpKind.Compare) this.boolean(match.groups?.destination ?? '');
    else if (op.kind !== OpKind.Barrier) this.checkDestination(op);

    if (fused !== undefined) {
      const steps = fused.route === Route.Compute && fused.source1 === op.instruction.source1 && fused.source2 === 0;
      if (!this.exposesLatencies || !op.carries || op.instruction.accessBytes === 0 || !steps || more.length > 0)
        throw new TagbusError('only a VLIW load or store carries a second instruction: the step of its base register.');
      op.fused = fused;
    }
    if (line.lookAhead !== undefined)
      op.lookAhead = { ...line.lookAhead, step: hart.decode(addressIn(hart.program, line.lookAhead.step)) };
    return { op: this.withOptions(op, line), target: match.groups?.target };
  }

  private readCalculation(line: OpLine, instruction: Instruction): Op {
    const parts: Partial<Record<string, string>> = CALCULATION.exec(line.operation)?.groups ?? {};
    const { name, destination = '', source1 = '', second = '' } = parts;
    if (name === undefined) throw new TagbusError('a calculation is written as in "r0 = calc.add x5, x6".');
    const calculation = CALCULATION_NAMES.indexOf(name);
    if (calculation < 0)
      throw new TagbusError(`there is no op ${quote(name)}.${suggestOrList(name, CALCULATION_NAMES)}`);
    const op = new Op(OpKind.Calculate, instruction, calculation);
    Object.assign(op, { carries: false, destination: this.register(destination), source1: this.register(source1) });
    if (takesImmediate(calculation)) op.immediate = Number(second);
    else op.source2 = this.register(second);
    if (op.immediate !== (op.immediate | 0))
      throw new TagbusError(`${name} takes a register and then a 32-bit number.`);
    if (line.carries || line.origins.length > 1 || line.lookAhead !== undefined || op.destination < FIRST_BOOLEAN)
      throw new TagbusError(`${name} only helps one instruction, and writes a scratch register or a Boolean.`);
    this.readChain(op, parts);
    return this.withOptions(op, line);
  }

  private readChain(op: Op, { source3, otherwise }: Partial<Record<string, string>>): void {
    if ((source3 === undefined) !== (otherwise === undefined) || (source3 !== undefined && op.carries))
      throw new TagbusError('a chained op is a helper, written as in "b2 = b1 ? blt x5, x6 : 0".');
    if (source3 !== undefined) op.source3 = this.boolean(source3);
    op.otherwise = otherwise === '1';
  }

  private patternOf({ kind, instruction }: Op): string {
    const [destination, source1] = ROLES.map((role) => String.raw`(?<${role}>\w+)`);
    const target = String.raw`(?<target>\S+)`;
    const spelled = (): string =>
      this.hart
        .spell(instruction, ['%0', '%1', '%2', '%3'])
        .replace(/[().]/g, '\\$&')
        .replace(/%(\d)/g, (_, role: string) => String.raw`(?<${ROLES[Number(role)]}>\w+)`);
    const test = (): string => spelled().replace(/, \w+$/, '');
    switch (kind) {
      case OpKind.Move:
        return `move ${destination}, ${source1}`;
      case OpKind.Compare:
        return `${destination} ?= ?${chained(test())}`;
      case OpKind.Link:
        return `link ${destination}, ${target}`;
      case OpKind.Branch:
        return `b[tf] ${source1}, ${target}`;
      case OpKind.TestAndBranch:
        return `(?:unless )?${test()}, ${target}`;
      case OpKind.Jump:
        return `(?:bra|bsr ${destination},) ${target}`;
      case OpKind.Barrier:
      case OpKind.Nop:
        return '.*';
      default:
        return spelled();
    }
  }

  private withOptions(op: Op, line: OpLine): Op {
    const { exposesLatencies } = this;
    if (!exposesLatencies && (line.parallel || line.unit !== undefined || op.kind === OpKind.Nop))
      throw new TagbusError('HSP finds its own groups and units, so its code has no "||", "on" or "idle".');
    if (line.delay !== undefined && (exposesLatencies || !op.branches))
      throw new TagbusError('only a branch of HSP has a delay count. That of a VLIW is its latency.');
    if (line.speculative && (op.kind === OpKind.Store || op.controlsIssue))
      throw new TagbusError('a store, branch or barrier cannot be speculative.');
    const idles = op.kind === OpKind.Nop ? Number(/^idle (\d{1,4})$/.exec(line.operation)?.[1] ?? 0) : undefined;
    if (idles === 0 || (idles !== undefined && line.guards.length > 0))
      throw new TagbusError('idle takes no guard, and a number of cycles from 1 to 9999.');
    return op.with({
      parallel: line.parallel,
      guards: line.guards.map((term) => ({
        register: this.register(term.replace(/^! ?/, '')),
        sense: !term.startsWith('!'),
      })),
      speculative: line.speculative,
      sense: !/^(bf |unless |\w+ ?= ?!)/.test(line.operation),
      count: idles ?? line.delay ?? 0,
      unit: line.unit ?? '',
    });
  }

  private checkDestination({ carries, destination, instruction }: Op): void {
    const isRenamed = destination >= FIRST_SCRATCH && instruction.destination !== 0;
    if (carries && destination !== instruction.destination && !isRenamed)
      throw new TagbusError(
        `the carrier of this instruction must write ${this.hart.registerName(instruction.destination)} or a scratch register.`,
      );
    if (!carries && destination !== 0 && destination < FIRST_SCRATCH)
      throw new TagbusError('a helper may write only a scratch register, such as r0.');
  }

  private mismatch({ operation }: OpLine, op: Op): TagbusError {
    const { instruction } = op;
    return new TagbusError(
      `${quote(operation)} is no op for "${this.hart.disassemble(instruction)}" at ${formatAddress(instruction.pc)}. ` +
        `Only its registers and target may differ from ${quote(formatOp(op, this.hart))}.`,
    );
  }

  private register(name: string): number {
    const register = this.registers.get(name);
    if (register !== undefined) return register;
    throw new TagbusError(`there is no register ${quote(name)}. Write x0 to x31, f0 to f31, b0 to b15 or r0 to r63.`);
  }

  private boolean(name: string): number {
    const register = this.registers.get(name) ?? 0;
    if (register >= FIRST_BOOLEAN && register < FIRST_SCRATCH) return register;
    throw new TagbusError(`${quote(name)} is no Boolean. Write b0 to b15.`);
  }
}

/** Undefined for an op that is written as its RISC-V instruction is. */
function kindOf({ operation }: OpLine): OpKind | undefined {
  return KINDS.find(([pattern]) => pattern.test(operation))?.[1];
}

/** Whether an op of this kind can carry or help its instruction. */
function suits({ kind, carries, instruction: { route, branchKind } }: Op): boolean {
  if (kind === OpKind.Compare || kind === OpKind.Branch) return branchKind === BranchKind.Conditional;
  if (kind === OpKind.Link || (kind === OpKind.Jump && carries))
    return (branchKind & (BranchKind.Direct | REGISTER_JUMP)) !== 0;
  if (kind === OpKind.Move) return route === Route.Compute || route === Route.Load;
  return carries ? kind !== OpKind.Nop : kind !== OpKind.Store && kind !== OpKind.Barrier;
}
