import { suggest, TagbusError } from '../../../kernel/index.js';
import { type Address, BranchKind, type Instruction, type Program } from '../../../plugins/contracts/index.js';

/** A region of interest: from an entry to the return that matches it, or to the next arrival at an end address. */
export class Region {
  readonly start: Address;
  private readonly end: Address | undefined;
  /** Calls made in the region that have not returned. */
  private depth = 0;

  constructor(text: string, program: Program) {
    const places = text.split(':');
    if (places.length > 2 || places.includes(''))
      throw new TagbusError(`A region is SYMBOL or START:END, not ${JSON.stringify(text)}.`);
    [this.start, this.end] = places.map((place) => locate(place, program));
  }

  /** Call it for each instruction of the region in turn. Returns whether this was the last. */
  endsWith(instruction: Instruction, nextPc: Address): boolean {
    if (this.end !== undefined) return nextPc === this.end;
    if (instruction.isCall) this.depth++;
    if (instruction.branchKind === BranchKind.Return) this.depth--;
    return this.depth < 0;
  }
}

function locate(place: string, { symbols, name }: Program): Address {
  const address = /^0x[\da-f]{1,8}$/i.test(place) ? Number(place) : symbols.get(place);
  if (address !== undefined) return address | 0;
  const hint = suggest(place, symbols.keys()) || ' Give a symbol that it has, or an address such as 0x10400.';
  throw new TagbusError(`${name} has no symbol ${JSON.stringify(place)}.${hint}`);
}
