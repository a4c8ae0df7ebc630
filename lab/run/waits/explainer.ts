/**
 * The one analysis of waits, for live runs and traces alike. It is shown each instruction as it retires, with the waits that its
 * core recorded. It adds those that follow from the stage cycles alone, in the front end and before commit, and names the culprits.
 */
import type { Stage } from '../../../plugins/contracts/core.js';
import { Subject } from '../../../plugins/contracts/holds.js';
import { Blockers, LastThrough, REACH } from './blockers.js';
import { addCulprit, HolderNumbers } from './holder-numbers.js';
import type { OpenWait, Passage, RecordedWait, WaitingMachine } from './passage.js';
import { placeWaits, subjectName, uncovered } from './placing.js';

export class WaitExplainer {
  private readonly holders: HolderNumbers;
  /** The latest instructions, by index modulo `REACH`. */
  private readonly indices = new Float64Array(REACH);
  private readonly numbers = new Float64Array(REACH);
  private readonly entryCycles = new Float64Array(REACH);
  private readonly resultCycles = new Float64Array(REACH);
  /** These are indices. */
  private readonly lastWriters = new Map<number, number>();
  private lastBranch = 0;
  private latest = 0;
  /** Of those that have finished executing, and of those that have left the machine: the last to do so, and when it left. */
  private readonly lastToFinish = { index: 0, finishes: -Infinity, leaves: -Infinity };
  private readonly lastToLeave = { index: 0, leaves: -Infinity };
  /** The last scheduled op to have gone as soon as a wait of its own ended. */
  private lastHeldOp = { id: 0, cycle: -Infinity };
  private readonly intakeBlockers = new Blockers();
  private readonly commitBlockers = new Blockers();
  private readonly decoded = new LastThrough();
  private readonly allocated = new LastThrough();
  private readonly committed = new LastThrough();
  /** For a core that does not give these, they are the least that have been seen. */
  private frontEndCycles: number;
  private commitCycles: number;

  /** In a trace an instruction's number is its index, so it can be named even if a filter has left it out. */
  constructor(
    private readonly machine: WaitingMachine,
    private readonly numbersAreIndices = false,
  ) {
    this.holders = new HolderNumbers(machine.issuesOps);
    this.frontEndCycles = machine.record?.frontEndCycles ?? Infinity;
    this.commitCycles = machine.record?.commitCycles ?? Infinity;
  }

  /** The index of the oldest instruction whose waits may yet gain a culprit, since a younger one held it up. */
  get oldestUnsettled(): number {
    return this.holders.oldestUnsettled;
  }

  /** 0 if it is not known. */
  numberOf(index: number): number {
    return this.knows(index) ? this.numbers[index % REACH] : this.numbersAreIndices ? index : 0;
  }

  /** The instruction's waits in order of time. Culprits may be added to them later. */
  explain(passage: Passage): OpenWait[] {
    const { cycles, index } = passage;
    this.holders.retired(passage.fetchId, index, passage.number);
    const waits = placeWaits(passage, this.machine);
    let [heldFrom, heldUntil] = [Infinity, -Infinity];
    waits.forEach((wait, at) => {
      this.nameCulprits(wait, passage.recorded[at], passage);
      if (wait.before !== 'allocate' || wait.from === undefined) return;
      heldFrom = Math.min(heldFrom, wait.from);
      heldUntil = Math.max(heldUntil, wait.from + (wait.cycles ?? 0));
    });
    if (this.machine.issuesOps) this.addBufferWaits(waits, passage, heldUntil);
    else this.addFrontEndWaits(waits, cycles);
    this.addCommitWaits(waits, passage);
    if (heldUntil > heldFrom) this.intakeBlockers.add(index, heldFrom, heldUntil);
    this.remember(passage);
    return waits.length > 1 ? waits.sort((a, b) => (a.from ?? -Infinity) - (b.from ?? -Infinity)) : waits;
  }

  private nameCulprits(wait: OpenWait, { subject, holders }: RecordedWait, passage: Passage): void {
    const { reason } = wait;
    // The two halves of a split store may hold each other up.
    for (const holder of holders) if (holder !== passage.fetchId) this.holders.name(wait, holder);
    if (holders.length > 0 || subject >= Subject.FirstNamed) return;
    if (wait.before === 'fetch') this.name(wait, this.causeOfLateFetch(reason, passage));
    else if (reason === 'operand') this.nameProducers(wait, subject || this.lateSources(wait, passage), passage);
    else if (reason === 'writeAfterWrite') this.name(wait, this.lastWriters.get(passage.destination) ?? 0);
    else if (reason === 'branch' || reason === 'misprediction') this.name(wait, this.lastBranch);
    else if (reason === 'replay') this.name(wait, passage.memoryProducer);
    else if (reason === 'serialising')
      this.name(wait, (this.lastToFinish.leaves >= (wait.from ?? 0) ? this.lastToFinish : this.lastToLeave).index);
  }

  private causeOfLateFetch(reason: string, { index, memoryProducer }: Passage): number {
    if (reason === 'replay') return memoryProducer;
    return reason === 'serialising' || reason === 'misprediction' || reason === 'redirect' ? index - 1 : 0;
  }

  private nameProducers(wait: OpenWait, sources: number, passage: Passage): void {
    const subject = subjectName(sources, passage, this.machine);
    if (subject !== undefined) wait.subject = subject;
    passage.producers.forEach((producer, at) => sources & (1 << at) && this.name(wait, producer));
  }

  /**
   * For a core that does not say which sources were late. The wait ends some fixed time after the last result that it needed, and
   * the other late ones are those within the wait's length of that. If no result ended it, it was for one entering beside it.
   */
  private lateSources({ from = 0, cycles = 0 }: OpenWait, { producers }: Passage): number {
    if (producers.length === 1) return 1;
    const sourcesWhere = (test: (at: number) => boolean): number =>
      producers.reduce((bits, index, at) => (this.knows(index) && test(index % REACH) ? bits | (1 << at) : bits), 0);
    const resultOf = (index: number): number => (this.knows(index) ? this.resultCycles[index % REACH] : -Infinity);
    const last = producers.reduce((latest, index) => Math.max(latest, resultOf(index)), -Infinity);
    const together = last > from + cycles + 1 ? sourcesWhere((at) => this.entryCycles[at] === from) : 0;
    return together || sourcesWhere((at) => this.resultCycles[at] > last - cycles);
  }

  private addFrontEndWaits(waits: OpenWait[], { fetch, decode, allocate }: Passage['cycles']): void {
    if (fetch === undefined || allocate === undefined) return;
    if (this.machine.record === undefined) this.frontEndCycles = Math.min(this.frontEndCycles, allocate - fetch);
    const behind = (before: Stage, from: number, until: number, since: number, ahead: number): void => {
      for (const [first, end] of uncovered(waits, from, until)) {
        // One that was held a little earlier has left a backlog.
        let blockers = this.intakeBlockers.during(first, end);
        if (blockers.length === 0) blockers = this.intakeBlockers.during(since, end);
        this.add(waits, before, 'behind', first, end, blockers.length > 0 ? blockers : [ahead]);
      }
    };
    if (decode !== undefined) behind('decode', fetch + 1, decode, fetch + 1, this.decoded.before(decode));
    // Where it stood in stages that have no name is not known, so it is taken to have waited in the last of them.
    const secondStage = decode ?? fetch + 1;
    const ahead = this.allocated.before(allocate);
    behind('allocate', secondStage + this.frontEndCycles - 1, allocate, Math.min(secondStage, allocate - 1), ahead);
  }

  /** Ops leave their buffer in the order of their ids, so those ahead of one may be younger in the program. */
  private addBufferWaits(
    waits: OpenWait[],
    { fetchId, cycles: { fetch, allocate } }: Passage,
    heldUntil: number,
  ): void {
    if (fetch === undefined || allocate === undefined) return;
    if (this.machine.record === undefined) this.frontEndCycles = Math.min(this.frontEndCycles, allocate - fetch);
    const { id, cycle } = this.lastHeldOp;
    for (const [from, until] of uncovered(waits, fetch + this.frontEndCycles, allocate)) {
      const wait: OpenWait = { before: 'allocate', reason: 'behind', cycles: until - from, from, on: [] };
      if (fetchId > 0) this.holders.name(wait, id < fetchId && cycle > from ? id : fetchId - 1);
      waits.push(wait);
    }
    if (heldUntil === allocate) this.lastHeldOp = { id: fetchId, cycle: allocate };
  }

  private addCommitWaits(waits: OpenWait[], { index, cycles: { write, commit } }: Passage): void {
    if (commit === undefined) return;
    const { committed, commitBlockers } = this;
    // A core says when an instruction was ready only if its write does not.
    const at = waits.findIndex(({ reason }) => reason === 'completion');
    let stretches: [number, number][] = [];
    if (at >= 0) {
      const [{ from = commit }] = waits.splice(at, 1);
      stretches = [[from, commit]];
    } else if (write !== undefined && write <= commit) {
      if (this.machine.record === undefined) this.commitCycles = Math.min(this.commitCycles, commit - write);
      stretches = uncovered(waits, write + this.commitCycles, commit);
    }
    // It waited for instructions that a filter has left out.
    if (index !== this.latest + 1 && stretches.length > 0) commitBlockers.add(0, -Infinity, commit);
    let waited = false;
    for (const [from, until] of stretches) {
      const complete = clamp(commitBlockers.until, from, until);
      const first = clamp(committed.cycle + 1, complete, until);
      this.add(waits, 'commit', 'completion', from, complete, commitBlockers.during(from, complete));
      this.add(waits, 'commit', 'commitWidth', complete, first, [committed.before(first)]);
      waited ||= first === commit;
    }
    if (!waited && commit > committed.cycle) commitBlockers.add(index, committed.cycle, commit);
  }

  private add(waits: OpenWait[], before: Stage, reason: string, from: number, until: number, on: number[]): void {
    if (until <= from) return;
    const wait: OpenWait = { before, reason, cycles: until - from, from, on: [] };
    for (const index of on) this.name(wait, index);
    waits.push(wait);
  }

  private name(wait: OpenWait, index: number): void {
    addCulprit(wait, this.numberOf(index));
  }

  private knows(index: number): boolean {
    return index > 0 && this.indices[index % REACH] === index;
  }

  private remember({ index, number, cycles, destination, isBranch }: Passage): void {
    const at = index % REACH;
    this.indices[at] = index;
    this.numbers[at] = number;
    this.entryCycles[at] = cycles.allocate ?? -1;
    this.resultCycles[at] = cycles.write ?? cycles.end ?? -1;
    if (destination !== 0) this.lastWriters.set(destination, index);
    if (isBranch) this.lastBranch = index;
    const { lastToFinish, lastToLeave } = this;
    const leaves = Math.max(cycles.end ?? -1, cycles.write ?? -1, cycles.commit ?? -1);
    const finishes = cycles.commit === undefined ? leaves : (cycles.end ?? -1);
    if (finishes >= lastToFinish.finishes) Object.assign(lastToFinish, { index, finishes, leaves });
    if (leaves >= lastToLeave.leaves) Object.assign(lastToLeave, { index, leaves });
    this.latest = index;
    this.decoded.passed(index, cycles.decode);
    this.allocated.passed(index, cycles.allocate);
    this.committed.passed(index, cycles.commit);
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
