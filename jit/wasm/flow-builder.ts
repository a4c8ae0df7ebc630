/**
 * Turns a function's code, with the calls that are to be inlined, into a flow graph. It does the two things that V8 does not
 * do to WebAssembly: it uses a loaded value again, and it threads jumps. For the second, paths that meet are kept apart
 * until one of them has work to do. So the path on which an inlined function gives a constant goes straight to where the
 * caller's test of that result leads.
 */

import { CallGraph, type CallSite } from './call-graph.js';
import {
  i32,
  walk,
  type Access,
  type Block,
  type Code,
  type Counted,
  type Import,
  type Label,
  type Late,
  type Layout,
  type Node,
  type WasmFunction,
} from './code.js';
import { BasicBlock, FlowGraph, Pseudo, Term } from './flow-graph.js';
import { compute } from './folding.js';
import { isUnary, Opcode, resultTypeOf, WasmType } from './opcodes.js';
import { bytesOf, Path } from './path.js';

export interface Plan {
  readonly calls: CallGraph;
  readonly layout: Layout;
  readonly inlined: ReadonlySet<CallSite>;
  /** With this, calls and tests are counted in a table of words that begins there. */
  readonly countersAddress?: number;
  /** What an earlier run of the same code counted. */
  readonly counts?: ArrayLike<number>;
  /** Without counts: whether a test that leads straight to a return is taken to do so seldom. */
  readonly returnsSeldom?: boolean;
}

/** An outcome that a test has less often than this is moved out of the way. */
const RARE_SHARE = 0.02;
const ENOUGH_TESTS = 20;

const LOAD_OF_STORE = new Map([
  [Opcode.I32Store, Opcode.I32Load],
  [Opcode.I64Store, Opcode.I64Load],
  [Opcode.F64Store, Opcode.F64Load],
]);

/** Where jumps lead. Those to the end of a block wait there, and those to the head of a loop feed its phis. */
interface Destination {
  readonly stackHeight: number;
  readonly carriesValue: boolean;
  readonly arrivals: Path[];
}

export function buildFlowGraph(callee: WasmFunction, plan: Plan): FlowGraph {
  return new FlowBuilder(plan).build(callee);
}

function expectNoReturn(block: BasicBlock): void {
  const returns = ({ exit, successors: [next], index }: BasicBlock): boolean =>
    exit === Opcode.Return || (exit === Opcode.Branch && next.index > index && returns(next));
  if (block.exit !== Opcode.BranchIf) return;
  const [ifTrue, ifFalse] = block.successors.map(returns);
  if (ifTrue !== ifFalse) block.usualOutcome = ifFalse;
}

class FlowBuilder {
  private readonly graph = new FlowGraph();
  /** The ways to the present place. With none it cannot be reached. */
  private paths = [new Path(this.graph, this.graph.addBlock())];
  private readonly destinations = new Map<Label, Destination>();
  /** Of the function being read: where its locals begin, and where it returns to. */
  private firstLocal = 0;
  private exit!: Destination;

  constructor(private readonly plan: Plan) {}

  build(callee: WasmFunction): FlowGraph {
    const { graph } = this;
    for (const { type } of callee.parameters) graph.parameters.push(new Term(Pseudo.Parameter, type, graph.blocks[0]));
    this.paths[0].stack.push(...graph.parameters);
    this.inline(callee);
    for (const { block, stack } of this.paths) block.end(Opcode.Return, stack[0], []);
    if (this.plan.returnsSeldom) graph.blocks.forEach(expectNoReturn);
    return graph;
  }

  private read(code: Code): void {
    if (typeof code === 'number') return this.instruction(code);
    if (!Array.isArray(code)) return this.node(code as Node);
    for (let index = 0; index < code.length && this.paths.length > 0; index++) this.read(code[index]);
  }

  private node(node: Node): void {
    const { paths } = this;
    switch (node.node) {
      case 'constant': {
        const term = this.graph.constant(node.type, this.settle(node.value));
        for (let index = 0; index < paths.length; index++) paths[index].stack.push(term);
        return;
      }
      case 'get':
        for (let index = 0; index < paths.length; index++)
          paths[index].stack.push(paths[index].locals[this.firstLocal + node.local.index] as Term);
        return;
      case 'set':
        for (let index = 0; index < paths.length; index++)
          paths[index].locals[this.firstLocal + node.local.index] = paths[index].pop();
        return;
      case 'load':
      case 'store':
        return this.access(node);
      case 'block':
        return this.block(node);
      case 'loop':
        return this.loop(node);
      case 'jump':
        return this.jump(this.destinationOf(node.label));
      case 'jumpIf':
      case 'if':
        return this.test(node);
      case 'table':
        return this.table(node.labels);
      case 'call':
        if (this.plan.countersAddress !== undefined) this.count(this.only().block, node.counter);
        if (this.plan.inlined.has(node)) return this.inline(node.callee);
        return this.call(Opcode.Call, node.callee);
      case 'import':
        return this.call(node.target.link === undefined ? Opcode.CallIndirect : Opcode.Call, node.target);
    }
  }

  private instruction(opcode: Opcode): void {
    switch (opcode) {
      case Opcode.Unreachable:
        this.paths = [];
        return;
      case Opcode.Return:
        return this.jump(this.exit);
      case Opcode.Drop:
        return this.paths.forEach((path) => path.pop());
      case Opcode.If:
        return this.trapIf();
      case Opcode.Select:
        return this.select();
      case Opcode.MemoryCopy:
        return this.call(opcode, { parameters: [WasmType.I32, WasmType.I32, WasmType.I32], result: WasmType.Void });
      default:
        return this.operation(opcode);
    }
  }

  private settle<Known>(late: Late<Known>): Known {
    return typeof late === 'function' ? (late as (layout: Layout) => Known)(this.plan.layout) : late;
  }

  /** Joins the paths, for something that is to be done only once. */
  private only(): Path {
    if (this.paths.length > 1) this.paths = [Path.join(this.paths)];
    return this.paths[0];
  }

  /** Joins the paths on which something is not known. */
  private joinUnless(isKnown: (path: Path) => boolean): void {
    if (this.paths.length === 1) return;
    const known = this.paths.filter(isKnown);
    const others = this.paths.filter((path) => !known.includes(path));
    if (others.length > 1) this.paths = [...known, Path.join(others)];
  }

  private operation(opcode: Opcode): void {
    const count = isUnary(opcode) ? 1 : 2;
    if (this.paths.length > 1 && opcode !== Opcode.I32Eqz)
      this.joinUnless((path) => this.resultOn(path, opcode, count).opcode === Pseudo.Constant);
    for (let index = 0; index < this.paths.length; index++) {
      const path = this.paths[index];
      const result = this.resultOn(path, opcode, count);
      if (count === 2) path.stack.pop();
      path.stack[path.stack.length - 1] = result;
    }
  }

  private resultOn(path: Path, opcode: Opcode, count: number): Term {
    const { stack } = path;
    const first = stack[stack.length - count];
    const second = count === 2 ? stack[stack.length - 1] : undefined;
    if (opcode > Opcode.F64Ge) return compute(this.graph, path.block, opcode, first, second);
    return path.resolve(compute(this.graph, path.block, opcode, path.resolve(first), second));
  }

  private select(): void {
    const path = this.only();
    const [yes, no, test] = path.stack.splice(-3);
    if (test.opcode === Pseudo.Constant) return void path.stack.push(test.immediate ? yes : no);
    const term = path.block.add(Opcode.Select, yes.type, [yes, no, test]);
    term.least = Math.min(yes.least, no.least);
    term.most = Math.max(yes.most, no.most);
    path.stack.push(term);
  }

  private trapIf(): void {
    const path = this.only();
    const test = path.resolve(path.pop());
    if (test.opcode !== Pseudo.Constant) {
      path.block.add(Opcode.If, WasmType.Void, [test]);
      path.learn(test, false);
    } else if (test.immediate !== 0) {
      this.paths = [];
    }
  }

  private access(access: Access): void {
    const { node, opcode, range } = access;
    const formula = this.settle(access.formula);
    if (formula !== undefined) return this.read([i32(formula.scale), Opcode.I32Mul, i32(formula.shift), Opcode.I32Add]);
    const path = this.only();
    const stored = node === 'store' ? path.pop() : undefined;
    const region = this.settle(access.region);
    let offset = this.settle(access.offset);
    let base = path.pop();
    if (base.opcode === Pseudo.Constant) {
      offset += base.immediate >>> 0;
      base = this.graph.constant(WasmType.I32, 0);
    } else if (access.isOfObject && base.opcode === Opcode.I32Add && base.operands[1].opcode === Pseudo.Constant) {
      const total = offset + base.operands[1].immediate;
      if (total >= 0) [base, offset] = [base.operands[0], total];
    }
    if (stored !== undefined) {
      const load = LOAD_OF_STORE.get(opcode);
      if (load !== undefined && path.recall(load, base, offset) === stored) return;
      path.block.add(opcode, WasmType.Void, [base, stored]).immediate = offset;
      path.overwrite(region, base, offset, bytesOf(opcode));
      if (load !== undefined) path.remember({ opcode: load, region, base, offset, value: stored });
      return;
    }
    const whole = opcode === Opcode.I32Load ? path.recall(Opcode.I64Load, base, offset) : undefined;
    let value = whole ? compute(this.graph, path.block, Opcode.I32WrapI64, whole) : path.recall(opcode, base, offset);
    if (value === undefined) {
      value = path.block.add(opcode, resultTypeOf(opcode), [base]);
      value.immediate = offset;
      if (range !== undefined) [value.least, value.most] = range;
      path.remember({ opcode, region, base, offset, value });
    }
    path.stack.push(value);
  }

  private call(opcode: Opcode, callee: WasmFunction | Omit<Import, 'link'>): void {
    const path = this.only();
    const { stack } = path;
    const term = path.block.add(opcode, callee.result, stack.splice(stack.length - callee.parameters.length));
    term.callee = callee as WasmFunction | Import;
    path.forgetMemory();
    if (callee.result !== WasmType.Void) stack.push(term);
  }

  /** Its arguments are on the stack. */
  private inline(callee: WasmFunction): void {
    const { firstLocal, exit, graph } = this;
    const locals = this.plan.calls.localsOf(callee);
    const count = callee.parameters.length;
    this.firstLocal = this.paths[0].locals.length;
    for (const path of this.paths) {
      const first = path.stack.length - count;
      for (let index = 0; index < locals.length; index++) {
        const { isVariable, type } = locals[index];
        path.locals.push(index < count ? path.stack[first + index] : isVariable ? graph.constant(type, 0) : undefined);
      }
      path.stack.length = first;
    }
    this.exit = this.destinationHere(callee.result);
    this.read(callee.body);
    this.paths = this.exit.arrivals;
    for (const path of this.paths) path.locals.length = this.firstLocal;
    this.firstLocal = firstLocal;
    this.exit = exit;
  }

  private destinationHere(type: WasmType): Destination {
    return { stackHeight: this.paths[0].stack.length, carriesValue: type !== WasmType.Void, arrivals: [] };
  }

  private destinationOf(label: Label): Destination {
    return this.destinations.get(label) as Destination;
  }

  private jump({ stackHeight, carriesValue, arrivals }: Destination, paths = this.paths.splice(0)): void {
    for (const path of paths) {
      if (carriesValue) path.stack[stackHeight] = path.stack[path.stack.length - 1];
      path.stack.length = carriesValue ? stackHeight + 1 : stackHeight;
      arrivals.push(path);
    }
  }

  private block({ label, type, body }: Block): void {
    const destination = this.destinationHere(type);
    this.destinations.set(label, destination);
    this.read(body);
    this.paths = this.paths.concat(destination.arrivals);
  }

  private loop({ label, body }: Block): void {
    const path = this.only();
    const head = this.graph.addBlock(path.block);
    const phis = new Map<number, Term>();
    walk(body, (node) => {
      const index = node.node === 'set' ? this.firstLocal + node.local.index : -1;
      const first = path.locals[index];
      if (first === undefined || phis.has(index)) return;
      const phi = (path.locals[index] = new Term(Pseudo.Phi, first.type, head, []));
      path.block.pass(phi, first);
      phis.set(index, phi);
    });
    path.block.end(Opcode.Branch, undefined, [head]);
    path.block = head;
    path.forgetMemory();
    const destination = this.destinationHere(WasmType.Void);
    this.destinations.set(label, destination);
    this.read(body);
    for (const { block, locals } of destination.arrivals) {
      for (const [index, phi] of phis) block.pass(phi, locals[index] ?? phi);
      block.end(Opcode.Branch, undefined, [head]);
    }
    head.loopEnd = this.graph.blocks.length - 1;
  }

  private test(node: Exclude<Counted, CallSite>): void {
    const testOn = (path: Path): Term => path.resolve(path.stack[path.stack.length - 1]);
    // Two comparisons are each better tested where they are made than joined as a Boolean.
    if (this.paths.length > 2 || (this.paths.length === 2 && testOn(this.paths[0]) === testOn(this.paths[1])))
      this.joinUnless((path) => testOn(path).opcode === Pseudo.Constant);
    const yes: Path[] = [];
    const no: Path[] = [];
    for (const path of this.paths) {
      const test = path.resolve(path.pop());
      if (test.opcode === Pseudo.Constant) {
        (test.immediate === 0 ? no : yes).push(path);
      } else {
        yes.push(this.split(path, test, node.counter));
        no.push(path);
      }
    }
    this.paths = no;
    if (node.node === 'jumpIf') return this.jump(this.destinationOf(node.label), yes);
    if (no.length > 0) this.read(node.no);
    const afterNo = this.paths;
    this.paths = yes;
    if (yes.length > 0) this.read(node.yes);
    this.paths = this.paths.concat(afterNo);
  }

  /** Ends a path's block with a test. The path goes on where it is false, and the result where it is true. */
  private split(path: Path, test: Term, counter: number): Path {
    const { graph } = this;
    const { block } = path;
    const yes = path.fork(graph.addBlock(block));
    path.block = graph.addBlock(block);
    block.end(Opcode.BranchIf, test, [yes.block, path.block]);
    yes.learn(test, true);
    path.learn(test, false);
    const { counts, countersAddress } = this.plan;
    if (countersAddress !== undefined) block.successors.forEach((each, index) => this.count(each, counter + index));
    const total = counts === undefined ? 0 : counts[counter] + counts[counter + 1];
    if (counts !== undefined && total >= ENOUGH_TESTS) {
      if (counts[counter] < RARE_SHARE * total) block.usualOutcome = false;
      else if (counts[counter + 1] < RARE_SHARE * total) block.usualOutcome = true;
    }
    return yes;
  }

  private count(block: BasicBlock, counter: number): void {
    block.add(Pseudo.Count, WasmType.Void).immediate = (this.plan.countersAddress as number) + 4 * counter;
  }

  private table(labels: readonly Label[]): void {
    const path = this.only();
    const index = path.pop();
    if (index.opcode === Pseudo.Constant)
      return this.jump(this.destinationOf(labels[Math.min(index.immediate >>> 0, labels.length - 1)]));
    const blocks = new Map<Label, BasicBlock>();
    for (const label of new Set(labels)) {
      const block = this.graph.addBlock(path.block);
      blocks.set(label, block);
      this.jump(this.destinationOf(label), [path.fork(block)]);
    }
    const successors = labels.map((label) => blocks.get(label) as BasicBlock);
    path.block.end(Opcode.BranchTable, index, successors);
    this.paths = [];
  }
}
