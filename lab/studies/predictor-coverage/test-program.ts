/**
 * Turns a sequence of inputs into assembly. Each branch under test sits in a stub, whose address selects the entry; a
 * harness calls it once for each input, in one round for each entry. The harness moves by `jalr` alone, so it disturbs
 * no counter. Every stub opens with a fence, which lets the last update land and keeps wrong paths from reaching it.
 */
import type { Address } from '../../../plugins/contracts/index.js';
import type { Input } from './models.js';

const STUB_BYTES = 16;
/** From the start of a stub to its branch. */
const BRANCH_OFFSET = 4;
/** Compressed code lets an instruction start at any even address. */
const ALIGNMENT = 2;
/** Several times the distance at which an index repeats, for each of its values. */
const SEARCH_BYTES_PER_INDEX = 64;

/** The stubs come first, so that their addresses are known before they are written. */
export const PROLOGUE = '  .option norvc\n  .option norelax\n  .text\n  .globl _start\nstubs:\n';

/**
 * Finds `each` stubs for every index, and gives the addresses of their branches. An index that no address selects gets
 * none.
 */
export function placeStubs(
  base: Address,
  indices: number,
  each: number,
  indexOf: (pc: Address) => number,
): Address[][] {
  const places = Array.from({ length: indices }, (): Address[] => []);
  let wanted = indices * each;
  let end = base;
  for (let start = base; wanted > 0 && start - end < SEARCH_BYTES_PER_INDEX * indices;) {
    const found = places[indexOf(start + BRANCH_OFFSET)];
    if (found?.length < each) {
      found.push(start + BRANCH_OFFSET);
      wanted--;
      end = start += STUB_BYTES;
    } else {
      start += ALIGNMENT;
    }
  }
  return places;
}

export interface Round {
  /** The branch under test. */
  readonly subject: Address;
  /** Jumps that all miss in its set, and so evict it. */
  readonly evictors: readonly Address[];
  /** Jumps that end the round, to move a round-robin pointer further. */
  readonly padding: readonly Address[];
}

export interface Design {
  readonly title: string;
  readonly base: Address;
  readonly conditional: boolean;
  readonly inputs: readonly Input[];
  readonly rounds: readonly Round[];
}

const label = (branch: Address): string => `stub_${branch.toString(16)}`;

export function writeProgram(design: Design): string {
  const { title, conditional, inputs, rounds } = design;
  const call = (input: Input): string =>
    input === 'E' ? '  jalr s2' : `${conditional ? `  li a0, ${+(input === 'T')}\n` : ''}  jalr s1`;
  const row = ({ subject, evictors, padding }: Round, index: number): string => {
    const [evict, pad] = [evictors, padding].map((chain) => (chain.length > 0 ? label(chain[0]) : 0));
    return `  .word ${label(subject)}, ${evict}, ${pad}, ${index + 1 < rounds.length ? 'round' : 'done'}`;
  };
  return `# ${title}
# Each round: ${inputs.join('')} (N not taken, T taken, E evicted)
${PROLOGUE}${writeStubs(design)}

  .balign 4
_start:
  la s0, rounds
round:
  lw s1, 0(s0)
  lw s2, 4(s0)
  lw s3, 8(s0)
  lw s4, 12(s0)
  addi s0, s0, 16
${inputs.map(call).join('\n')}
${rounds[0].padding.length > 0 ? '  jalr s3\n' : ''}  jr s4
done:
  li a0, 0
  li a7, 93
  ecall

  .data
  .balign 4
rounds: # the branch under test, the jumps that evict it, padding jumps, and what follows
${rounds.map(row).join('\n')}
`;
}

/** Taken and not taken lead to different addresses, or a core that compares addresses would see no misprediction. */
function writeStubs({ base, conditional, rounds }: Design): string {
  const branches = new Map<Address, string>();
  for (const { subject, evictors, padding } of new Set(rounds)) {
    branches.set(subject, conditional ? 'bnez a0, .+8' : 'j .+8');
    for (const chain of [evictors, padding])
      chain.forEach((jump, link) =>
        branches.set(jump, `j ${link + 1 < chain.length ? label(chain[link + 1]) : '.+8'}`),
      );
  }
  let end = base;
  return [...branches]
    .sort(([first], [second]) => first - second)
    .map(([address, branch]) => {
      const gap = address - BRANCH_OFFSET - end;
      end += gap + STUB_BYTES;
      return `${gap > 0 ? `  .zero ${gap}\n` : ''}${label(address)}: fence; ${branch}; ret; ret`;
    })
    .join('\n');
}
