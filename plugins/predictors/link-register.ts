/**
 * Predicts that a return goes to the address now in x1 (Gold, "Implementacja modułu predykcji skoków mikroprocesora
 * RISC", 2024). It stores no targets, but is wrong while a write to x1 is in flight, and for a return through x5.
 * Alone it must wait for decode to show a return. With a table of the addresses of returns, it can act at fetch.
 */
import { definePlugin, optionalInteger, type Statistics } from '../../kernel/index.js';
import {
  type Branch,
  BranchKind,
  Direction,
  type Guess,
  HART,
  type Predictor,
  PREDICTOR,
  type Storage,
  type ValueFile,
} from '../contracts/index.js';
import { pcShift, storedAddressBits } from './addressing.js';
import { MISS, TagStore } from './tag-store.js';

const LINK_REGISTER = 1;

class LinkRegister implements Predictor {
  readonly kinds = BranchKind.Return;

  constructor(private readonly registers: ValueFile) {}

  /** Like jalr, it clears the lowest bit. */
  predict(_branch: Branch, guess: Guess): void {
    guess.hasTarget = true;
    guess.target = this.registers.words[2 * LINK_REGISTER] & ~1;
  }

  train(_branch: Branch): void {}
}

/** Has an opinion only on the returns in its direct-mapped table. */
class ReturnTable extends LinkRegister {
  private readonly tags: TagStore;

  constructor(
    registers: ValueFile,
    entries: number,
    private readonly pcShift: number,
    statistics: Statistics,
  ) {
    super(registers);
    this.tags = new TagStore({ sets: entries }, statistics);
  }

  override predict(branch: Branch, guess: Guess): void {
    if (this.tags.lookUp(branch.slot, branch.pc >> this.pcShift, branch.pc) === MISS) return;
    super.predict(branch, guess);
    guess.recognised = true;
    guess.direction = Direction.Taken;
  }

  override train({ slot, pc }: Branch): void {
    if (this.tags.revisit(slot, pc >> this.pcShift, pc) === MISS) this.tags.insert(pc >> this.pcShift, pc);
  }

  storage(): Storage[] {
    return this.tags.storage('returns', storedAddressBits(this.pcShift) - Math.log2(this.tags.entries));
  }
}

export const linkRegister = definePlugin({
  kind: PREDICTOR,
  name: 'linkRegister',
  summary: 'Predicts that a return goes to the present value of x1',
  parameters: {
    entries: optionalInteger({
      min: 1,
      max: 1 << 16,
      powerOfTwo: true,
      unit: 'entries',
      description: 'Size of a table that recognises returns at fetch; with one, only the returns in it are predicted',
    }),
    pcShift,
  },
  needs: { hart: HART },
  create: ({ entries, pcShift }, { hart }, { statistics }) =>
    entries === undefined ? new LinkRegister(hart.values) : new ReturnTable(hart.values, entries, pcShift, statistics),
});
