/** Cuts the stream of dispatched instructions into basic blocks, and keeps the dependences inside each. */
import {
  type Address,
  BranchKind,
  type Hart,
  type InFlight,
  type Instruction,
  type InstructionWindow,
  MAX_IN_FLIGHT,
  REGISTER_COUNT,
  Route,
  runsAlone,
} from '../../contracts/index.js';

/** The index of a writer that the block does not have. */
export const EXTERNAL = -1;

export const LONGEST_BLOCK = 64;

const RECENT_BLOCKS = 1 << 12;

/**
 * What a dependence cache holds about a block. Instructions are known by their index in it, from 0.
 * @open
 */
export class Block {
  readonly instructions: Instruction[] = [];
  length = 0;
  /** Three for each instruction: the producers of its sources. */
  readonly producers = new Int8Array(3 * LONGEST_BLOCK);
  /** By register. */
  readonly lastWriters = new Int8Array(REGISTER_COUNT).fill(EXTERNAL);
  /** Whether its last instruction has been seen. */
  complete = false;

  constructor(readonly address: Address) {}

  append(instruction: Instruction): void {
    const { lastWriters } = this;
    const { source1, source2, source3, destination } = instruction;
    this.producers.set([lastWriters[source1], lastWriters[source2], lastWriters[source3]], 3 * this.length);
    if (destination !== 0) lastWriters[destination] = this.length;
    this.length = this.instructions.push(instruction);
  }

  endsAt(index: number): boolean {
    return this.complete && index === this.length - 1;
  }
}

/**
 * Where an instruction lies in its block.
 * @open
 */
export class Place {
  block = new Block(0);
  index = 0;
  /** Whether the cache had the block when its first instruction was dispatched. */
  cached = false;
  /** The `id` of the instruction that this describes. */
  id = -1;

  copyFrom(other: Place): void {
    this.block = other.block;
    this.index = other.index;
    this.cached = other.cached;
  }
}

export class Blocks {
  /** By address. A block is made once, the first time that it runs. */
  readonly known = new Map<Address, Block>();
  /** Those that were used last, direct mapped. They only spare the host. */
  private readonly recent = new Array<Block | undefined>(RECENT_BLOCKS).fill(undefined);
  /** By window slot. */
  private readonly places = new Array<Place | undefined>(MAX_IN_FLIGHT).fill(undefined);
  private leaders = new Set<Address>();
  private generation = -1;

  constructor(
    private readonly hart: Hart,
    private readonly window: InstructionWindow,
    private readonly longest: number,
    private readonly startsAtTargets: boolean,
  ) {}

  /** Call it in program order, as often as needed. */
  placeOf({ instruction, sequence, slot, id }: InFlight): Place {
    const changed = this.generation !== this.hart.decodeGeneration;
    if (changed) this.forget();
    const place = this.places[slot] ?? this.makePlace(slot);
    const previous = this.window.at(sequence - 1);
    const before = this.places[previous.slot];
    const follows = !changed && previous.instruction.fallThrough === instruction.pc && before?.id === previous.id;
    if (follows && !before.block.endsAt(before.index)) {
      place.copyFrom(before);
      place.index++;
    } else {
      const recent = this.recent[(instruction.pc >> 1) & (RECENT_BLOCKS - 1)];
      place.block = recent !== undefined && recent.address === instruction.pc ? recent : this.blockAt(instruction.pc);
      place.index = 0;
    }
    place.id = id;
    if (place.index === place.block.length) this.extend(place.block, instruction);
    return place;
  }

  /** @cold */
  private makePlace(slot: number): Place {
    return (this.places[slot] = new Place());
  }

  /** @cold */
  private blockAt(address: Address): Block {
    let block = this.known.get(address);
    if (block === undefined) this.known.set(address, (block = new Block(address)));
    return (this.recent[(address >> 1) & (RECENT_BLOCKS - 1)] = block);
  }

  /** @cold */
  private extend(block: Block, instruction: Instruction): void {
    const { route, fallThrough } = instruction;
    block.append(instruction);
    block.complete =
      route === Route.Control ||
      route === Route.Serial ||
      block.length === this.longest ||
      this.leaders.has(fallThrough) ||
      runsAlone(this.hart.decode(fallThrough).route);
  }

  /** @cold */
  private forget(): void {
    this.generation = this.hart.decodeGeneration;
    this.known.clear();
    this.recent.fill(undefined);
    this.places.fill(undefined);
    if (this.startsAtTargets) this.leaders = branchTargets(this.hart);
  }
}

/** Data among the code may add a false target, which only makes a block shorter. */
function branchTargets(hart: Hart): Set<Address> {
  const targets = new Set<Address>();
  for (const { address, sizeBytes } of hart.program.segments.filter(({ executable }) => executable)) {
    for (let offset = 0; offset < sizeBytes;) {
      const { branchKind, target, lengthBytes } = hart.decode((address + offset) | 0);
      if (branchKind & (BranchKind.Conditional | BranchKind.Direct)) targets.add(target);
      offset += Math.max(lengthBytes, 2);
    }
  }
  return targets;
}
