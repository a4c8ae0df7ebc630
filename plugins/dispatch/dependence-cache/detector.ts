/**
 * The four dependence detectors of Silva (Otimização do Despacho de Múltiplas Instruções em Arquiteturas Super
 * Escalares, 2000). Each source of a dispatch group must be compared with every earlier destination, which takes
 * comparators in the square of the width. But the dependences inside a basic block never change, so a cache can hold them.
 *
 * Comparisons are made in parallel, so a match saves none. They take no time, unless there are too few comparators.
 */
import {
  choice,
  type Counter,
  countOf,
  definePlugin,
  flag,
  integer,
  limit,
  type ServicesOf,
  type Statistics,
  type ValuesOf,
} from '../../../kernel/index.js';
import {
  counts,
  DEPENDENCE_DETECTOR,
  type DependenceDetector,
  HART,
  type Hart,
  type InFlight,
  OUTSIDE_GROUP,
  type Table,
  WINDOW,
} from '../../contracts/index.js';
import { type Block, Blocks, EXTERNAL, LONGEST_BLOCK, Place } from './blocks.js';
import { blockTable, groupTable } from './tables.js';

const WIDEST_GROUP = 256;

const parameters = {
  mode: choice(
    ['none', 'simple', 'intelligent', 'advanced'],
    'none',
    'What the cache spares: nothing (DE); operands made in their own block (CS); also comparing the rest with their own block (CI); also comparing them with each instruction of an earlier block, whose last writers it holds (CA).',
  ),
  entries: limit({
    default: 'unlimited',
    min: 1,
    max: 1 << 16,
    unit: 'blocks',
    description:
      'The size of the cache, which is direct-mapped and filled as a block ends. An unlimited one always hits.',
  }),
  blockInstructions: integer({
    default: 16,
    min: 1,
    max: LONGEST_BLOCK,
    unit: 'instructions',
    description: 'The length at which a block is cut.',
  }),
  leaders: flag(false, 'Whether a block starts at every target of a direct branch, even when reached from above.'),
  comparators: limit({
    default: 'unlimited',
    min: 0,
    max: 1 << 17,
    unit: 'comparisons a cycle',
    description: 'A group ends before an instruction that would need more than this in all.',
  }),
};

const needs = { hart: HART, window: WINDOW };

export const dependenceCache = definePlugin({
  kind: DEPENDENCE_DETECTOR,
  name: 'dependenceCache',
  summary: 'Compares register names within a group, less those that a cache of basic blocks makes needless',
  parameters,
  needs,
  create: (options, services, { statistics }) => new Detector(options, services, statistics),
});

class Detector implements DependenceDetector {
  private readonly hart: Hart;
  private readonly blocks: Blocks;
  private readonly budget: number;
  /** By line of a finite cache: its block, and the cycle of the fill. A block from before a fence.i matches no new one. */
  private readonly lines: (Block | undefined)[];
  private readonly fillCycles: number[];
  private readonly counts: Record<
    | 'comparisons'
    | 'instructions'
    | 'groups'
    | 'internalOperands'
    | 'externalOperands'
    | 'supersededWrites'
    | 'hits'
    | 'misses',
    Counter
  >;

  /** The group so far, by position. */
  private readonly group = Array.from({ length: WIDEST_GROUP }, () => new Place());
  private readonly destinations = new Int32Array(WIDEST_GROUP);
  private readonly costs = new Int32Array(WIDEST_GROUP);
  private size = 0;
  private spent = 0;
  private mostSpent = 0;
  /** The comparisons of the instruction being examined. */
  private cost = 0;
  private readonly trialProducers = new Int32Array(3);

  constructor(
    private readonly options: ValuesOf<typeof parameters>,
    { hart, window }: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    this.hart = hart;
    this.blocks = new Blocks(hart, window, options.blockInstructions, options.leaders);
    this.budget = countOf(options.comparators);
    const lines = options.entries === 'unlimited' ? 0 : options.entries;
    this.lines = new Array<Block | undefined>(lines).fill(undefined);
    this.fillCycles = counts(lines, 0);
    this.counts = {
      comparisons: statistics.counter('comparisons'),
      instructions: statistics.counter('instructions'),
      groups: statistics.counter('groups'),
      internalOperands: statistics.counter('internalOperands'),
      externalOperands: statistics.counter('externalOperands'),
      supersededWrites: statistics.counter('supersededWrites'),
      hits: statistics.counter('hits'),
      misses: statistics.counter('misses'),
    };
    statistics.ratio('perInstruction', () => [this.counts.comparisons.value, this.counts.instructions.value]);
    statistics.level('mostInGroup', () => this.mostSpent);
  }

  hasCapacity(record: InFlight, position: number, cycle: number): boolean {
    if (position === 0 || this.options.comparators === 'unlimited') return true;
    this.examine(record, this.placeOf(record, cycle), position, this.trialProducers);
    return this.spent + this.cost <= this.budget;
  }

  detect(record: InFlight, position: number, cycle: number, producers: Int32Array): void {
    const place = this.placeOf(record, cycle);
    this.examine(record, place, position, producers);
    this.group[position].copyFrom(place);
    this.destinations[position] = record.instruction.destination;
    this.costs[position] = this.cost;
    this.size = position + 1;
    this.spent = (position === 0 ? 0 : this.spent) + this.cost;
    this.mostSpent = Math.max(this.mostSpent, this.spent);
    this.count(record, place, position);
    if (!place.cached && place.block.endsAt(place.index)) this.fill(place.block, cycle);
  }

  tables(): Table[] {
    const { hart, group, size, costs, blocks } = this;
    return [groupTable(hart, group.slice(0, size), costs), blockTable(hart, blocks.known.values())];
  }

  private placeOf(record: InFlight, cycle: number): Place {
    const place = this.blocks.placeOf(record);
    if (place.index === 0) place.cached = this.options.mode !== 'none' && this.holds(place.block, cycle);
    return place;
  }

  private lineOf({ address }: Block): number {
    // Code may be compressed, so only the lowest bit of an address is always 0.
    return (address >>> 1) % this.lines.length;
  }

  private holds(block: Block, cycle: number): boolean {
    if (this.lines.length === 0) return true;
    return this.lines[this.lineOf(block)] === block && this.fillCycles[this.lineOf(block)] < cycle;
  }

  private fill(block: Block, cycle: number): void {
    if (this.lines.length === 0) return;
    this.lines[this.lineOf(block)] = block;
    this.fillCycles[this.lineOf(block)] = cycle;
  }

  private examine({ instruction }: InFlight, place: Place, position: number, producers: Int32Array): void {
    this.cost = 0;
    producers[0] = this.findProducer(instruction.source1, 0, place, position);
    producers[1] = this.findProducer(instruction.source2, 1, place, position);
    producers[2] = this.findProducer(instruction.source3, 2, place, position);
  }

  private findProducer(register: number, operand: number, { block, index, cached }: Place, position: number): number {
    if (register === 0) return OUTSIDE_GROUP;
    if (!cached) return this.compare(register, 0, position);
    const producer = block.producers[3 * index + operand];
    // The producer may have left with an earlier group.
    if (producer !== EXTERNAL) return Math.max(position - (index - producer), OUTSIDE_GROUP);
    const { mode } = this.options;
    if (mode === 'simple') return this.compare(register, 0, position);
    const ownStart = Math.max(position - index, 0);
    return mode === 'intelligent' ? this.compare(register, 0, ownStart) : this.probeBlocks(register, ownStart);
  }

  /** The youngest writer among the blocks before `end`. One look-up in a cached block counts as one comparison. */
  private probeBlocks(register: number, end: number): number {
    let youngest = OUTSIDE_GROUP;
    for (let last = end - 1; last >= 0; last -= this.group[last].index + 1) {
      const { block, index, cached } = this.group[last];
      const start = last - index;
      if (cached) {
        this.cost++;
        const writer = block.lastWriters[register];
        if (writer !== EXTERNAL) youngest = Math.max(youngest, start + writer);
      } else {
        youngest = Math.max(youngest, this.compare(register, Math.max(start, 0), last + 1));
      }
    }
    return youngest;
  }

  private compare(register: number, start: number, end: number): number {
    this.cost += end - start;
    return this.lastWriter(register, start, end);
  }

  private lastWriter(register: number, start: number, end: number): number {
    for (let position = end - 1; position >= start; position--)
      if (this.destinations[position] === register) return position;
    return OUTSIDE_GROUP;
  }

  private count({ instruction }: InFlight, { block, index, cached }: Place, position: number): void {
    const { counts } = this;
    const { source1, source2, source3, destination } = instruction;
    let internal = 0;
    for (let operand = 0; operand < 3; operand++) if (block.producers[3 * index + operand] !== EXTERNAL) internal++;
    counts.internalOperands.value += internal;
    counts.externalOperands.value += Math.sign(source1) + Math.sign(source2) + Math.sign(source3) - internal;
    counts.comparisons.value += this.cost;
    counts.instructions.value++;
    if (position === 0) counts.groups.value++;
    if (index === 0 && this.options.mode !== 'none') (cached ? counts.hits : counts.misses).value++;
    // The earlier writer's tag is replaced at once, so its result need never reach a future file.
    if (destination !== 0 && this.lastWriter(destination, 0, position) !== OUTSIDE_GROUP)
      counts.supersededWrites.value++;
  }
}
