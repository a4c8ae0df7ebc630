/** Gives every fragment its address. Sizes and addresses depend on each other, so this repeats until they agree. */
import { formatAddress } from '../../../contracts/index.js';
import { type Assembly, MAX_INITIALISED_BYTES, MAX_ZERO_BYTES, tooLarge } from './assembly.js';
import { ALREADY_REPORTED, LimitError, SourceError } from './diagnostics.js';
import {
  type Fragment,
  paddingTo,
  type Piece,
  Section,
  SECTION_KINDS,
  type SectionKind,
  type SizePolicy,
} from './sections.js';

/** Where the two segments begin, unless the source places them. */
const USUAL_STARTS = { text: 0x10000, data: 0x10000000 };
const RARS_STARTS = { text: 0x400000, data: 0x10010000 };
/** The stack lies above. */
const IMAGE_LIMIT = 0x7f000000;

const MAX_ROUNDS = 60;

/** Programs settle in a few rounds. The stricter policies bound the time for one whose branches keep moving each other. */
function policyIn(round: number): SizePolicy {
  if (round <= 20) return 'shortest';
  return round <= 40 ? 'neverShrink' : 'longest';
}

type LoadedKind = Exclude<SectionKind, 'dropped'>;

/** The sections of one kind, between two empty ones that mark their bounds. */
interface Group {
  readonly start: Section;
  readonly members: Section[];
  readonly end: Section;
}

export class Layout {
  readonly groups: Readonly<Record<LoadedKind, Group>>;
  /** In the order of their addresses. */
  readonly fragments: readonly Fragment[];
  readonly textStart: number;
  readonly dataStart: number;
  private readonly sections: readonly Section[];
  /** The addresses that sections may not begin before. */
  private readonly floors = new Map<Section, number>();

  constructor(private readonly assembly: Assembly) {
    const group = (kind: LoadedKind): Group => {
      const members = [...assembly.sections.values()].filter((section) => section.kind === kind);
      if (kind.endsWith('Array')) members.sort((a, b) => priority(a) - priority(b));
      const marker = (): Section => new Section('', kind === 'text' ? 'ax' : 'aw');
      return { start: marker(), members, end: marker() };
    };
    const groups = SECTION_KINDS.flatMap((kind) => (kind === 'dropped' ? [] : [[kind, group(kind)] as const]));
    this.groups = Object.fromEntries(groups) as Record<LoadedKind, Group>;
    const starts = assembly.conventions.followsRars ? RARS_STARTS : USUAL_STARTS;
    this.textStart = this.arrange(this.groups.text, starts.text);
    this.dataStart = this.arrange(this.groups.data, starts.data);
    for (const [, { start, members }] of groups)
      start.alignment = members[0]?.placement ? 1 : (members[0]?.alignment ?? 1);
    // Offsets from the thread pointer keep their alignment only if the block starts at the strictest.
    const { text, threadData, threadZeros } = this.groups;
    threadData.start.alignment = [...threadData.members, ...threadZeros.members].reduce(
      (strictest, { alignment }) => Math.max(strictest, alignment),
      1,
    );
    text.start.alignment = text.end.alignment = 1;
    dropFinalAlignment(text.members);
    this.sections = groups.flatMap(([, { start, members, end }]) => [start, ...members, end]);
    this.fragments = this.sections.flatMap((section) => section.fragments);
  }

  /** Puts the members in the order of the addresses that they ask for, and returns the lowest. */
  private arrange({ members }: Group, usualStart: number): number {
    if (!members.some(({ placement }) => placement)) return usualStart;
    for (const section of members) {
      if (section.placement || section.hasContents) this.floors.set(section, section.placement?.address ?? usualStart);
    }
    const floorOf = (section: Section): number => this.floors.get(section) ?? -1;
    members.sort((a, b) => floorOf(a) - floorOf(b) || Number(a.hasContents) - Number(b.hasContents));
    return members.map(floorOf).find((floor) => floor >= 0) ?? usualStart;
  }

  settle(): void {
    for (let round = 1; ; round++) {
      let unsettled = this.assignAddresses(round);
      this.assembly.layoutRound++;

      for (const fragment of this.fragments) {
        if (!fragment.tail?.isPositional && this.resize(fragment, round)) unsettled = fragment.tail;
      }
      if (unsettled === undefined && round > 1) break;
      if (unsettled && round === MAX_ROUNDS)
        throw new LimitError(unsettled.at, 'this size depends on itself. Make it a constant.');
    }
    this.checkSize();
    this.checkPlacements();
  }

  /**
   * Returns a piece whose size changed, if any did. A forward branch sees its target's address from the round before,
   * and at first the section's start. So it does in GNU's assembler, and a branch at the edge of its range gets the same size.
   */
  private assignAddresses(round: number): Piece | undefined {
    let changed: Piece | undefined;
    let address = this.textStart;
    for (const section of this.sections) {
      if (section === this.groups.data.start) address = this.dataStart;
      address = Math.max(address, this.floors.get(section) ?? 0);
      if (section.placement === undefined) address += paddingTo(section.alignment, address);
      if (round === 1) for (const fragment of section.fragments) fragment.address = address;
      for (const fragment of section.fragments) {
        fragment.address = address;
        if (fragment.tail?.isPositional && this.resize(fragment, round)) changed = fragment.tail;
        address += fragment.fixedBytes + (fragment.tail?.sizeBytes ?? 0);
      }
    }
    return changed;
  }

  private resize({ tail, address, fixedBytes }: Fragment, round: number): boolean {
    if (tail?.measure === undefined) return false;
    const before = tail.sizeBytes;
    try {
      tail.sizeBytes = tail.measure(address + fixedBytes, policyIn(round));
    } catch (error) {
      // The addresses are provisional. An error that remains once they are final is reported then.
      if (!(error instanceof SourceError || error === ALREADY_REPORTED)) throw error;
    }
    return tail.sizeBytes !== before;
  }

  private checkSize(): void {
    const { text, threadZeros } = this.groups;
    const textBytes = text.end.address - this.textStart;
    for (const { section, address, pieces } of this.fragments) {
      let limit = this.dataStart + MAX_INITIALISED_BYTES - textBytes;
      if (section.kind === 'text') limit = this.textStart + MAX_INITIALISED_BYTES;
      else if (section.holdsOnlyZeros) limit = threadZeros.start.address + MAX_ZERO_BYTES;
      if (section.placement && address > limit) {
        throw new LimitError(
          section.placement.at,
          `this address is too far from the rest of ${section.name}. Keep within ${MAX_INITIALISED_BYTES / 2 ** 20} MiB.`,
        );
      }
      let end = address;
      for (const piece of pieces) if ((end += piece.sizeBytes) > Math.min(limit, IMAGE_LIMIT)) throw tooLarge(piece.at);
    }
  }

  private checkPlacements(): void {
    const { text, zeros } = this.groups;
    const overlaps = Math.max(this.textStart, this.dataStart) < Math.min(text.end.address, zeros.end.address);
    for (const { placement, address, hasContents } of this.sections) {
      if (placement === undefined) continue;
      const { at } = placement;
      if (overlaps) {
        const range = `${formatAddress(this.textStart)} to ${formatAddress(text.end.address)}`;
        throw new LimitError(at, `the data overlaps the text, which runs from ${range}. Move one of them.`);
      }
      if (address !== placement.address && hasContents)
        throw new LimitError(at, `this address is already in use. Give ${formatAddress(address)} or more.`);
    }
  }
}

/** Constructors in `.init_array.00101` run before those of higher numbers, and those of no number run last. */
function priority({ name }: Section): number {
  return Number(/\.(\d+)$/.exec(name)?.[1] ?? 65536);
}

/** A program ends by reaching the end of its text, so a label after the last instruction must be exactly there. */
function dropFinalAlignment(sections: readonly Section[]): void {
  for (const section of sections.toReversed()) {
    if (!section.hasContents) section.alignment = 1;
    for (const { pieces } of section.fragments.toReversed()) {
      if (pieces.at(-1)?.isAlignment) pieces.pop();
      if (pieces.length > 0) return;
    }
  }
}
