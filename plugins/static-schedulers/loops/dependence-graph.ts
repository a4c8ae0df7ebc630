/**
 * The ops of one iteration, and the order that they must keep when iterations overlap.
 *
 * Every exit has a *test*, a compare that is chained to the one before it, so that once one says "leave" all later ones
 * do. Each carrier is guarded by the last test before it. Iterations can therefore start long before the branch of an
 * earlier one is taken, and those that the program never reaches do nothing. The loop needs no trip count and no
 * epilogue, and may leave anywhere.
 *
 * A result goes to one of three places:
 * - its own register, where it must be read before the next iteration's arrives;
 * - a scratch register, if the program overwrites its own before any exit;
 * - if it is *hoisted*, a scratch register by a helper, which need not wait for the guard, and its own by a move.
 */
import { Op, OpKind } from '../../contracts/index.js';
import type { Resources } from '../regions/reservation-table.js';
import { aimed, branchOn, isFloat } from '../regions/steps.js';
import type { Conflict } from './addresses.js';
import { firstAfter, helping, lastBefore, type LoopBody, type Member, type Neighbour } from './loop-body.js';

export const SOURCES = ['source1', 'source2', 'source3'] as const;

export interface GuardUse extends Neighbour<Node> {
  readonly sense: boolean;
}

export interface Node {
  /** Its place among the nodes, which are in program order. */
  readonly index: number;
  /** The place in the body of the instruction that it is for. */
  readonly member: number;
  readonly op: Op;
  /** Whether its destination is a Boolean or scratch register that is yet to be chosen. */
  readonly renamed: boolean;
  /** The operands that are read from renamed results. */
  readonly operands: Partial<Record<(typeof SOURCES)[number], Neighbour<Node>>>;
  readonly guards: GuardUse[];
  /** A later node whose register it writes too, in case that one is annulled. */
  sharesWith?: Node;
}

/** `to`, in the iteration `distance` later, issues at least `latency` cycles after `from`. */
export interface Dependence {
  readonly from: number;
  readonly to: number;
  readonly latency: number;
  readonly distance: number;
  readonly kind: 'value' | 'name' | 'control' | 'memory' | 'order';
  /** The member whose hoisting would remove it. */
  readonly cure?: number;
}

export interface LoopExit {
  readonly index: number;
  readonly test: Node;
  readonly branch: Node;
  /** What its test gives while the loop goes on. */
  readonly stays: boolean;
}

export interface GraphRules {
  readonly resources: Resources;
  readonly conflicts: readonly Conflict[];
  /** Whether results may go to scratch registers at all. */
  readonly renames: boolean;
  readonly speculates: boolean;
  readonly hoistsFloats: boolean;
}

export class DependenceGraph {
  readonly nodes: Node[] = [];
  readonly dependences: Dependence[] = [];
  readonly exits: LoopExit[] = [];
  /** By member: the node that reads its operands. */
  readonly workers: Node[] = [];
  /** By register: the nodes that write it. */
  private readonly writers = new Map<number, Node[]>();
  /** By load: the node that has its value an iteration ahead. */
  private readonly forwarded = new Map<Member, Node>();
  /** By register: the members that give it a value, each with the place in the body from which it has that. */
  private readonly definitions = new Map<number, { index: number; member: number }[]>();

  constructor(
    readonly body: LoopBody,
    readonly rules: GraphRules,
    readonly hoisted: ReadonlySet<number>,
  ) {
    body.members.forEach(({ op, joins }, member) => {
      const index = joins ? body.members.findLastIndex(({ condition }) => condition?.compare === joins) + 0.5 : member;
      append(this.definitions, op.destination, { index, member });
    });
    for (const definitions of this.definitions.values()) definitions.sort((a, b) => a.index - b.index);
    body.members.forEach((member, index) => this.addNodes(member, index));
    for (const member of body.members) this.addForwarding(member);
    for (const worker of this.workers) this.addOperands(worker);
    for (const node of this.nodes) this.addGuards(node);
    this.addOutputDependences();
    this.addOrder();
    for (const { store, load, distance } of rules.conflicts)
      this.depend(this.workers[store.index], this.workers[load.index], 0, distance, 'memory');
  }

  mayHoist(member: number): boolean {
    const { op } = this.body.members[member];
    const computes = op.kind === OpKind.Compute || op.kind === OpKind.Load;
    return this.rules.renames && computes && op.destination !== 0 && (this.rules.hoistsFloats || !isFloat(op));
  }

  /** A speculative op must have left its unit, and landed, by the time that an exit's target starts. */
  private maySpeculate(op: Op): boolean {
    const { resources, speculates } = this.rules;
    const lands = !resources.target.exposesLatencies || resources.latencyOf(op) <= resources.branchCycles;
    return speculates && lands && resources.intervalOf(op) === 1;
  }

  private addNodes({ op, exit, checked }: Member, member: number): void {
    const add = (each: Op, renamed: boolean, source?: Node): Node => {
      const node: Node = { index: this.nodes.length, member, op: each, renamed, operands: {}, guards: [] };
      this.nodes.push(node);
      this.workers[member] ??= node;
      if (!renamed) append(this.writers, each.destination, node);
      if (source !== undefined) this.read(node, 'source1', { item: source, distance: 0 });
      return node;
    };
    if (exit !== undefined) {
      const test = add(helping(op), true);
      const detour = checked && { carries: false, target: checked.access.op.instruction.pc };
      const branch = add(aimed(branchOn(op), exit).with({ ...detour }), false, test);
      this.exits.push({ index: branch.index, test, branch, stays: !exit.leavesIfTaken });
    } else if (this.hoisted.has(member)) {
      const move = new Op(OpKind.Move, op.instruction).with({ destination: op.destination });
      const worker = add(helping(op), true);
      add(move, false, worker);
    } else {
      const isNew = op.kind === OpKind.Compare || !op.carries;
      add(op.with({}), isNew || (this.mayHoist(member) && this.isOverwritten(member)));
    }
  }

  /** The copies that forward to one load all write one register, in turn. */
  private addForwarding(load: Member): void {
    const copies = this.workers.filter(({ member }) => this.body.members[member].forwardsTo === load);
    const last = copies.at(-1);
    if (last === undefined) return;
    this.forwarded.set(load, last);
    for (const [index, copy] of copies.slice(0, -1).entries()) {
      copy.sharesWith = last;
      this.depend(copy, copies[index + 1], this.landingOf(copy), 0, 'value');
    }
  }

  /** Whether the program is sure to replace a member's result before it can leave the loop. */
  private isOverwritten(member: number): boolean {
    const { members } = this.body;
    const { op, condition } = members[member];
    const next = this.definitions.get(op.destination)?.find(({ index }) => index > member)?.member;
    if (next === undefined || members.slice(member, next).some(({ exit }) => exit)) return false;
    if (condition !== undefined) return members[next].condition === condition;
    return members[next].condition === undefined;
  }

  private addOperands(reader: Node): void {
    const { members } = this.body;
    const { op, condition } = members[reader.member];
    for (const source of SOURCES) {
      const register = op[source];
      const definitions = this.definitions.get(register) ?? [];
      const definition = this.skippingOtherArm(lastBefore, definitions, reader.member, reader);
      if (definition === undefined) continue;
      const { item, distance } = definition;
      // A conditional result stands for the register only under the same condition.
      const needed = members[item.member].condition;
      const reaches = needed === undefined || (needed === condition && distance === 0);
      const producer = this.workers[item.member];
      const copy = distance === 0 ? this.forwarded.get(members[item.member]) : undefined;
      if (copy !== undefined) this.read(reader, source, { item: copy, distance: 1 });
      else if (reaches && producer.renamed) this.read(reader, source, { item: producer, distance });
      else this.readInPlace(reader, register, reaches ? item.member : undefined);
    }
  }

  /** Finds a neighbour of a node. Those in the other arm of its branch do not count in its own iteration. */
  private skippingOtherArm<T extends { index: number; member: number }>(
    find: typeof lastBefore,
    items: readonly T[],
    index: number,
    { member }: Node,
  ): Neighbour<T> | undefined {
    const { members } = this.body;
    const own = members[member].condition;
    let found = find(items, index);
    while (own !== undefined && found?.distance === 0) {
      const { condition } = members[found.item.member];
      if (condition === own || condition?.compare !== own.compare) break;
      found = find(items, found.item.index);
    }
    return found;
  }

  private read(reader: Node, source: (typeof SOURCES)[number], use: Neighbour<Node>): void {
    reader.operands[source] = use;
    this.depend(use.item, reader, this.latencyOf(use.item), use.distance, 'value');
  }

  private readInPlace(reader: Node, register: number, producer: number | undefined): void {
    const writers = this.writers.get(register) ?? [];
    const last = this.skippingOtherArm(lastBefore, writers, reader.index, reader);
    const next = this.skippingOtherArm(firstAfter, writers, reader.index - 1, reader);
    if (last === undefined || next === undefined) return;
    this.depend(last.item, reader, this.latencyOf(last.item), last.distance, 'value');
    const cure = this.firstHoistable(producer, next.item.member);
    this.depend(reader, next.item, 1 - this.landingOf(next.item), next.distance, 'name', cure);
  }

  private addGuards(node: Node): void {
    const { condition, exit, op } = this.body.members[node.member];
    const before = lastBefore(this.exits, node.index);
    if (before === undefined) return;
    const running = { item: before.item.test, distance: before.distance, sense: before.item.stays };
    if (exit !== undefined && !node.op.branches) {
      Object.assign(node.op, { sense: running.sense, otherwise: exit.leavesIfTaken });
      return this.read(node, 'source3', running);
    }
    const speculates = this.maySpeculate(op);
    // The helpers that the scheduler adds do no harm in an iteration that is not to be.
    if (op.carries || exit !== undefined) {
      if (node.op.speculative && speculates) return;
      node.guards.push(running);
    }
    if (condition !== undefined) {
      const item = this.workers[this.body.members.indexOf(condition.compare)];
      if (op.kind === OpKind.Compare) {
        node.op.sense = condition.taken;
        return this.read(node, 'source3', { item, distance: 0 });
      }
      node.guards.push({ item, distance: 0, sense: condition.taken });
    }
    const cure = speculates ? this.firstHoistable(node.member) : undefined;
    for (const { item, distance } of node.guards)
      this.depend(item, node, this.latencyOf(item), distance, 'control', cure);
  }

  /** The results for one register land in program order. */
  private addOutputDependences(): void {
    for (const writers of this.writers.values()) {
      for (const writer of writers) {
        const { item, distance } = firstAfter(writers, writer.index) as Neighbour<Node>;
        const latency = this.rules.resources.target.exposesLatencies
          ? this.latencyOf(writer) + 1 - this.latencyOf(item)
          : 0;
        this.depend(writer, item, latency, distance, 'name', this.firstHoistable(item.member));
      }
    }
  }

  /**
   * The carriers of one instruction keep their order, a store follows every older carrier, and an exit takes effect only
   * when they have all landed.
   */
  private addOrder(): void {
    const { resources } = this.rules;
    const stores = this.nodes.filter(({ op }) => op.kind === OpKind.Store);
    for (const node of this.nodes) {
      if (node.op.speculative) continue;
      const [store, exit] = [firstAfter(stores, node.index), firstAfter(this.exits, node.index)];
      const twins = this.nodes.filter(({ op }) => op.carries && op.instruction === node.op.instruction);
      const twin = firstAfter(twins, node.index);
      if (twin !== undefined && twins.length > 1 && node.op.carries)
        this.depend(node, twin.item, 0, twin.distance, 'order');
      if (store !== undefined) this.depend(node, store.item, 0, store.distance, 'order');
      if (exit === undefined) continue;
      const lands = resources.target.exposesLatencies && !node.op.branches;
      const latency = lands ? resources.settlingOf(node.op) - resources.branchCycles : 0;
      this.depend(node, exit.item.branch, latency, exit.distance, 'order');
    }
  }

  private firstHoistable(...members: (number | undefined)[]): number | undefined {
    return members.find((member) => member !== undefined && !this.hoisted.has(member) && this.mayHoist(member));
  }

  latencyOf({ op }: Node): number {
    return this.rules.resources.latencyOf(op);
  }

  /**
   * The cycles from a node's issue until the old value of its destination is gone. On HSP that is at once, but for the
   * ops that come before it in the same cycle.
   */
  private landingOf(node: Node): number {
    return this.rules.resources.target.exposesLatencies ? this.latencyOf(node) : 1;
  }

  private depend(
    from: Node,
    to: Node,
    latency: number,
    distance: number,
    kind: Dependence['kind'],
    cure?: number,
  ): void {
    this.dependences.push({ from: from.index, to: to.index, latency, distance, kind, cure });
  }
}

/** Register 0 is no register. */
function append<T>(lists: Map<number, T[]>, register: number, item: T): void {
  if (register !== 0) lists.set(register, [...(lists.get(register) ?? []), item]);
}
